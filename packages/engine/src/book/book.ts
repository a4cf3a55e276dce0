import { InputError } from '@bellwether/core-math';
import { type Diagnostic, type Position, distinctDiagnostics, isRootOf, warning } from '@bellwether/market';
import { sumAttributions } from '../attribution/attribution.js';
import type { Outlook } from '../outlook/outlook.js';
import { type Member, keptRelations, portfolioOf } from '../portfolio/portfolio.js';
import { splitBook } from '../risk/holdings.js';
import { type Risk, type RiskOptions, openProfitOf, sumOf } from '../risk/risk.js';
import { shocksOf } from '../risk/shocks.js';
import { type BookPart, bookPart } from './part.js';

/** What betas are against unless someone says, in order of preference. */
export const USUAL_REFERENCES = ['SPY', 'BTC'];

/** The one of `symbols` that betas are against, if any. */
function referenceAmong(symbols: readonly string[], wanted?: string): string | undefined {
  const sorted = symbols.toSorted();
  const find = (name: string): string | undefined =>
    symbols.includes(name) ? name : sorted.find((symbol) => isRootOf(name, symbol));
  return (wanted === undefined ? USUAL_REFERENCES : [wanted])
    .map(find)
    .find((symbol) => symbol !== undefined);
}

function noReference(wanted: string): Diagnostic {
  const message = `The reference ${wanted} has no complete session of bars, so betas and shocks are against the book's own underlyings.`;
  return warning('no-reference', message, { remedies: [{ option: 'reference' }] });
}

/** Makes books of parts. It keeps their correlations from one call to the next, so a stream needs just one. */
export function bookCombiner(options: RiskOptions): (parts: readonly BookPart[], reference?: string) => Risk {
  const relations = keptRelations();
  const shocks = shocksOf(options.shocks);
  return (parts, referenceSymbol) => {
    const reference = parts.find(({ prices }) => prices && prices.symbol === referenceSymbol)?.prices;
    const members = parts.flatMap(({ underlyings, exposure, prices }): Member[] =>
      exposure && prices ? [{ risk: underlyings[0], exposure, levels: prices.levels }] : [],
    );
    const own = parts.flatMap((part) => part.underlyings);
    // A pricer of an older release sends no exposure, and a portfolio without its underlying would mislead.
    const isWhole = members.length > 0 && members.length === own.length;
    const whole = isWhole ? portfolioOf(members, reference, shocks, relations) : undefined;
    const underlyings = own.map((risk) => (whole ? { ...risk, beta: whole.betas.get(risk.symbol) } : risk));
    const attributions = underlyings.flatMap(({ attribution }) => attribution ?? []);
    const isMarked = underlyings.some(({ markValue }) => markValue !== null);
    return {
      value: sumOf(underlyings, ({ value }) => value),
      markValue: isMarked ? sumOf(underlyings, ({ value, markValue }) => markValue ?? value) : null,
      ...openProfitOf(underlyings),
      ...(attributions.length > 0 && { attribution: sumAttributions(attributions) }),
      ...(whole && { portfolio: whole.portfolio }),
      underlyings,
      leftOut: parts.flatMap((part) => part.leftOut),
      diagnostics: distinctDiagnostics([
        ...parts.flatMap(({ diagnostics = [] }) => diagnostics),
        ...underlyings.flatMap(({ symbol, diagnostics = [] }) =>
          diagnostics.map((each) => ({ symbol, ...each })),
        ),
        ...(whole?.diagnostics ?? []),
        ...(whole && !reference && options.reference !== undefined ? [noReference(options.reference)] : []),
      ]),
    };
  };
}

/** The positions that each symbol's pricer is asked about. A reference that is not in the book is asked about none. */
export function planBook(
  positions: readonly Position[],
  symbols: readonly string[],
  wanted?: string,
): ReturnType<typeof splitBook> & { reference?: string } {
  const { byUnderlying, leftOut } = splitBook(positions, symbols);
  const reference = byUnderlying.size > 0 ? referenceAmong(symbols, wanted) : undefined;
  if (reference !== undefined && !byUnderlying.has(reference)) byUnderlying.set(reference, []);
  return { byUnderlying, leftOut, reference };
}

/**
 * The risk of a book, on one symbol's outlook or on several, among which may be the reference's. Options take their
 * listed terms. Positions on any other symbol are left out.
 */
export function riskOf(
  outlooks: Outlook | readonly Outlook[],
  positions: readonly Position[],
  options: RiskOptions = {},
): Risk {
  const combine = bookCombiner(options);
  if ('model' in outlooks)
    return combine(
      [bookPart(outlooks, { ...options, positions })],
      referenceAmong([outlooks.model.symbol], options.reference),
    );
  const bySymbol = new Map(outlooks.map((outlook) => [outlook.model.symbol, outlook]));
  if (bySymbol.size < outlooks.length) throw new InputError('Give one outlook for each symbol.');
  const { byUnderlying, leftOut, reference } = planBook(positions, [...bySymbol.keys()], options.reference);
  const parts = Array.from(byUnderlying, ([symbol, held]) =>
    bookPart(bySymbol.get(symbol) as Outlook, { ...options, positions: held }),
  );
  return combine([...parts, { underlyings: [], leftOut }], reference);
}
