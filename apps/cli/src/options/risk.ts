import { type RiskRequest, riskRequestSchema } from '@bellwether/protocol';
import { InvalidArgumentError, Option } from 'commander';
import { decimal, list, parseFlags } from './parse.js';

export type BookOptions = Omit<RiskRequest, 'positions' | 'ticks'>;

type Shock = NonNullable<BookOptions['shocks']>[number];

export interface BookFlags extends Omit<BookOptions, 'shocks'> {
  readonly shock?: Shock[];
}

const { shape } = riskRequestSchema;
const shockSchema = shape.shocks.unwrap().element;
const SHOCK_HINT =
  'Write it as spot=-0.03,vol=0.5,days=1: spot above -1 and vol from -1 as relative changes, up to 10, and days as up to 500 whole sessions.';

function addShock(text: string, earlier: readonly Shock[] = []): Shock[] {
  const pairs = list(text).map((pair) => pair.split('=').map((side) => side.trim()));
  const names = new Set(pairs.map(([name]) => name));
  if (names.size < pairs.length || pairs.some(({ length }) => length !== 2))
    throw new InvalidArgumentError(SHOCK_HINT);
  const shock = shockSchema.safeParse(
    Object.fromEntries(pairs.map(([name, value]) => [name, decimal(value)])),
  );
  if (!shock.success) throw new InvalidArgumentError(SHOCK_HINT);
  return [...earlier, shock.data];
}

/** What may be asked of a book, from files or of a server. */
export function bookOptions(): Option[] {
  return [
    new Option(
      '--held-at <time>',
      "when the book was as listed (default: the file's own date, else --since)",
    ),
    new Option(
      '--cost <bp>',
      'of trading stock, in basis points: trade only to the edge of a band',
    ).argParser(decimal),
    new Option('--since <time>', "explain the profit since then; a date means that day's close"),
    new Option('--view <view>', 'whose values and greeks to sum (default: model)').choices(
      shape.view.unwrap().options,
    ),
    new Option(
      '--reference <symbol>',
      "what betas are against (default: SPY, BTC, or the book's own underlyings)",
    ),
    new Option('--shock <shock>', 'to the reference, as spot=-0.03,vol=0.5,days=1; may repeat').argParser(
      addShock,
    ),
  ];
}

export function bookOptionsFrom({ heldAt, view, cost, reference, shock, since }: BookFlags): BookOptions {
  const schema = riskRequestSchema
    .omit({ positions: true, ticks: true, shocks: true })
    .extend({ shock: shape.shocks });
  const { shock: shocks, ...rest } = parseFlags(schema, { heldAt, view, cost, reference, shock, since });
  return { ...rest, shocks };
}
