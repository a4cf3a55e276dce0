import type { LeftOutPosition, Position } from '@bellwether/market';
import type { Contract, Status } from '../terms/chain.js';

export interface PricedPosition extends Position {
  /** Left out for stock. */
  readonly contract?: Pick<Contract, 'expiry' | 'strike' | 'right'>;
  /** Per share. */
  readonly price: number;
  readonly value: number;
  readonly delta: number;
}

/** The profit if spot and implied volatility change now, each by a share of itself. */
export interface Shock {
  readonly spot: number;
  readonly vol: number;
  readonly profit: number;
}

/** The profit if the stock is at `spot` now, or at the book's first expiry. */
export interface ProfilePoint {
  readonly spot: number;
  readonly now: number;
  readonly atExpiry: number;
}

/** The positions on one underlying, taken together. Sums are in money and shares, not per share. */
export interface UnderlyingRisk {
  readonly symbol: string;
  readonly time: string;
  readonly spot: number;
  readonly spotTime: string;
  readonly status: Status;
  readonly value: number;
  /** At the market's marks, and at our price for an option that has none. Null if none has one. */
  readonly markValue: number | null;
  readonly delta: number;
  readonly gamma: number;
  readonly theta: number;
  readonly vega: number;
  /** Standard deviation of what the learned hedges of all the options leave over, on the same paths. */
  readonly hedgeRisk: number;
  /** The mean loss on the worst 5% of those paths. */
  readonly expectedShortfall: number;
  /** What to buy for no delta. Whole shares, but for coins. */
  readonly sharesToTrade: number;
  readonly positions: readonly PricedPosition[];
  readonly shocks: readonly Shock[];
  readonly profile: readonly ProfilePoint[];
  readonly warnings?: readonly string[];
}

/** A book. Only value is summed, since the model knows nothing of how underlyings move together. */
export interface Risk {
  readonly value: number;
  readonly markValue: number | null;
  readonly underlyings: readonly UnderlyingRisk[];
  /** Positions that are in no sum. */
  readonly leftOut: readonly LeftOutPosition[];
}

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
  };
}
