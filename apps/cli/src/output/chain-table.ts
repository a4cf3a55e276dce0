import type * as Wire from '@bellwether/protocol';
import { comparisonLines, edgeNote, marketColumns } from './market-columns.js';
import { type Column, fitColumns, fixed, moneyDecimals, tableLines } from './table.js';

type Quote = Wire.Quote;
type MarketEvent = NonNullable<Wire.Chain['events']>[number];

/** The engine's chain, or a server's, which may be older and say less. */
interface Chain extends Pick<Wire.Chain, 'symbol' | 'time' | 'spot' | 'spotTime' | 'status'> {
  readonly quotes: readonly Quote[];
  readonly events?: readonly MarketEvent[];
  readonly comparisons?: Readonly<Wire.Chain['comparisons']>;
  readonly marketQuality?: Wire.Chain['marketQuality'];
}

const WIDTH = 120;
/** What gives way in a table that is too wide, least needed first. */
const SPARE = ['B-S', '±', 'our edge', 'bid', 'ask', 'early', 'vega', 'theta', 'gamma', 'risk', 'vol'];

/** None unless an option is American. */
export function exerciseColumns<Row extends Pick<Quote, 'exercise' | 'earlyExercise'>>(
  rows: readonly Row[],
  money: (value: number | null) => string,
): Column<Row>[] {
  if (!rows.some(({ earlyExercise }) => earlyExercise)) return [];
  return [
    { title: 'early', cell: ({ earlyExercise }) => money(earlyExercise?.premium ?? null) },
    {
      title: 'exercise',
      cell: ({ exercise = 'european', earlyExercise }) => (earlyExercise?.now ? 'american: now' : exercise),
      align: 'left',
    },
  ];
}

function describeEvent({ kind, time, value, projected }: MarketEvent): string {
  const isMove = !kind.endsWith('dividend') && kind !== 'split';
  const size = isMove ? value && `±${fixed(100 * value, 1)}%` : value;
  return ['After', kind, size, projected && '(projected)', 'at', time].filter(Boolean).join(' ');
}

function quoteColumns(
  spot: number,
  money: (value: number | null) => string,
  market: readonly Column<Quote>[],
): Column<Quote>[] {
  return [
    { title: 'strike', cell: ({ strike }) => String(strike) },
    { title: 'right', cell: ({ right }) => right, align: 'left' },
    ...market,
    { title: 'bid', cell: ({ bid }) => money(bid) },
    { title: 'price', cell: ({ price }) => money(price) },
    { title: 'ask', cell: ({ ask }) => money(ask) },
    { title: '±', cell: ({ standardError }) => money(standardError) },
    { title: 'risk', cell: ({ hedgeRisk }) => money(hedgeRisk) },
    {
      title: 'vol',
      cell: ({ impliedVol }) => (impliedVol === null ? '-' : `${fixed(100 * impliedVol, 1)}%`),
    },
    { title: 'delta', cell: ({ delta }) => fixed(delta, 3) },
    { title: 'gamma', cell: ({ gamma }) => fixed(gamma, Math.max(Math.round(Math.log10(spot)) + 2, 0)) },
    { title: 'theta', cell: ({ theta }) => money(theta) },
    { title: 'vega', cell: ({ vega }) => money(vega) },
    { title: 'B-S', cell: ({ blackScholes }) => money(blackScholes.price) },
  ];
}

/** A chain as text: a heading, then a block for each expiry. A `wide` one has every column. */
export function formatChain(
  { symbol, spot, status, quotes, events = [], ...chain }: Chain,
  { wide = false } = {},
): string {
  const time = chain.spotTime ?? chain.time;
  const heading = [symbol, spot, time, status].filter((part) => part !== null).join('  ');
  if (spot === null || quotes.length === 0)
    return `${heading}\nNo quotes yet: the model needs one complete session.\n`;

  const money = (value: number | null): string => fixed(value, moneyDecimals(spot));
  const { comparisons, marketQuality } = chain;
  const market = comparisons && time ? marketColumns(time, status, money) : [];
  const columns = [...quoteColumns(spot, money, market), ...exerciseColumns(quotes, money)];
  if (quotes.some(({ impact }) => impact)) {
    columns.push({
      title: 'impact',
      cell: ({ impact }) => (impact?.converged === false ? 'unsettled' : money(impact?.cost ?? null)),
    });
  }
  const [header, ...rows] = tableLines(wide ? columns : fitColumns(columns, quotes, WIDTH, SPARE), quotes);
  const lines = quotes.flatMap(({ expiry }, index) => {
    const before = index > 0 ? quotes[index - 1].expiry : '';
    if (expiry === before) return rows[index];
    const passed = events.filter((event) => event.time >= before && event.time < expiry).map(describeEvent);
    const title = `${time !== null && expiry <= time ? 'Expired' : 'Expires'} ${expiry}`;
    const views =
      comparisons?.filter((each) => each.expiry === expiry).flatMap((each) => comparisonLines(each, money)) ??
      [];
    return ['', title, ...passed, ...views, header, rows[index]];
  });
  return `${[heading, ...(comparisons ? [edgeNote(marketQuality)] : []), ...lines].join('\n')}\n`;
}
