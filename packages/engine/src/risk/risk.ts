import type * as wire from '@bellwether/protocol';
import type { Diagnosed, Result } from '../terms/result.js';

/** The positions on one underlying, taken together. Sums are in money and shares, not per share. */
export type UnderlyingRisk = Result<wire.UnderlyingRisk, Diagnosed>;

/** A book. */
export type Risk = Result<wire.Risk, Diagnosed & { underlyings: readonly UnderlyingRisk[] }>;

/** The profit if the stock is at `spot` now, or at the book's first expiry. */
export type ProfilePoint = UnderlyingRisk['profile'][number];

export function sumOf<Item>(items: readonly Item[], part: (item: Item) => number): number {
  return items.reduce((sum, item) => sum + part(item), 0);
}

/** One book from its parts, such as each underlying's `riskOf`. */
export function sumRisks(parts: readonly Pick<Risk, 'underlyings' | 'leftOut'>[]): Risk {
  const underlyings = parts.flatMap((part) => part.underlyings);
  const isMarked = underlyings.some(({ markValue }) => markValue !== null);
  return {
    value: sumOf(underlyings, ({ value }) => value),
    markValue: isMarked ? sumOf(underlyings, ({ value, markValue }) => markValue ?? value) : null,
    underlyings,
    leftOut: parts.flatMap((part) => part.leftOut),
    diagnostics: underlyings.flatMap(({ symbol, diagnostics }) =>
      diagnostics.map((each) => ({ symbol, ...each })),
    ),
  };
}
