import { type Right, payoff } from '@bellwether/rl-pricer';

/** Options that have expired by the time in question. Their corners are too sharp for a curve. */
export interface Expiring {
  readonly right: Right;
  /** Raised by the dividends before expiry, since a curve's spots still hold those. */
  readonly strike: number;
  readonly shares: number;
  readonly expiry: number;
  readonly delivers: boolean;
}

/** What some options are worth against spot, at one time and volatility. */
export interface ValueCurve {
  /** Of those that are still open, at each of the spots that the curves share. */
  readonly values: readonly number[];
  readonly expiring: readonly Expiring[];
}

/**
 * A value between rising spots. It bends by the lesser of the curvatures at the two ends, so a smooth curve is followed
 * to third order, and a straight line up to a corner stays straight. Beyond the spots it goes straight on.
 */
export function valueBetween(spots: readonly number[], at: (node: number) => number, spot: number): number {
  let left = 0;
  for (let right = spots.length - 1; right - left > 1;) {
    const middle = (left + right) >> 1;
    if (spot < spots[middle]) right = middle;
    else left = middle;
  }
  const from = spots[left];
  const to = spots[left + 1];
  const low = at(left);
  const high = at(left + 1);
  const slope = (high - low) / (to - from);
  const straight = low + slope * (spot - from);
  if (left === 0 || left + 2 === spots.length) return straight;
  const before = (slope - (low - at(left - 1)) / (from - spots[left - 1])) / (to - spots[left - 1]);
  const after = ((at(left + 2) - high) / (spots[left + 2] - to) - slope) / (spots[left + 2] - from);
  const bend = before * after <= 0 ? 0 : Math.abs(before) < Math.abs(after) ? before : after;
  return straight + bend * (spot - from) * (spot - to);
}

export function valueOn(spots: readonly number[], { values, expiring }: ValueCurve, spot: number): number {
  return expiring.reduce(
    (value, { right, strike, shares }) => value + shares * payoff(right, strike, spot),
    valueBetween(spots, (node) => values[node], spot),
  );
}
