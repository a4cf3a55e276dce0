import type { Position } from '@bellwether/market';
import type * as wire from '@bellwether/protocol';
import type { Diagnosed, Result } from '../terms/result.js';

/** The positions on one underlying, taken together. Sums are in money and shares, not per share. */
export type UnderlyingRisk = Result<wire.UnderlyingRisk, Diagnosed>;

export type PricedPosition = UnderlyingRisk['positions'][number];

/** A book. */
export type Risk = Result<wire.Risk, Diagnosed & { underlyings: readonly UnderlyingRisk[] }>;

export type Attribution = Result<wire.Attribution>;
export type Portfolio = Result<wire.Portfolio>;

/** Relative changes in spot and implied volatility, and the sessions that pass. */
export type Shock = Omit<Portfolio['shocks'][number], 'profit'>;

/** What is asked of a book, as in a request on the stream. */
export type RiskOptions = Result<Omit<wire.RiskRequest, 'positions' | 'ticks'>>;

export type View = NonNullable<RiskOptions['view']>;

/** What one underlying's pricer is asked. */
export interface BookQuery extends Omit<RiskOptions, 'reference'> {
  readonly positions: readonly Position[];
  /** Stands in for `heldAt` and `since` on a stream. */
  readonly subscribedAt?: number;
}

export function sumOf<Item>(items: readonly Item[], part: (item: Item) => number): number {
  return items.reduce((sum, item) => sum + part(item), 0);
}

/** Left out unless some of the items have one. */
export function openProfitOf(items: readonly { readonly openProfit?: number }[]): { openProfit?: number } {
  const profits = items.flatMap(({ openProfit }) => openProfit ?? []);
  return profits.length > 0 ? { openProfit: sumOf(profits, (profit) => profit) } : {};
}
