import type { ReadyOutlook } from '../outlook/outlook.js';
import { expiryAt, presentOf } from '../outlook/present.js';
import { byExpiry } from './holdings.js';
import { SPOT_SHOCKS, learnedPrices } from './learned-prices.js';
import type { Leg } from './legs.js';
import { dividendsBetween, revalue } from './revalue.js';
import { sumOf } from './risk.js';
import type { ValueCurve } from './value-curve.js';

const POINTS_EACH_SIDE = 12;
/** The profile reaches this many deviations to the first expiry, within these shares of spot. */
const REACH = { deviations: 3, least: 0.01, most: 0.5 };
/** A book with more strikes than this at its first expiry has no sharp corners. */
const MOST_CORNERS = 16;

/** How far either side of spot the profile reaches, as a share of it. */
export function reachOf(outlook: ReadyOutlook, legs: readonly Leg[]): number {
  if (legs.length === 0) return Math.max(...SPOT_SHOCKS);
  const { spot } = presentOf(outlook);
  const learned = expiryAt(outlook, byExpiry(legs)[0][0]);
  // A straddle at the money costs 0.8 deviations.
  const straddle = sumOf(['call', 'put'] as const, (right) => learned.value({ right, strike: spot }));
  return Math.min(Math.max((REACH.deviations * straddle) / 0.8 / spot, REACH.least), REACH.most);
}

/** Even steps, and the strikes of the first expiry. */
export function profileSpots(spot: number, reach: number, legs: readonly Leg[]): number[] {
  const even = Array.from(
    { length: 2 * POINTS_EACH_SIDE + 1 },
    (_, point) => spot * (1 + reach * (point / POINTS_EACH_SIDE - 1)),
  );
  const strikes = (byExpiry(legs).at(0)?.[1] ?? []).map(({ option }) => option.strike);
  const corners = new Set(strikes.filter((strike) => Math.abs(strike / spot - 1) < reach));
  return [...new Set([...even, ...(corners.size > MOST_CORNERS ? [] : corners)])].sort((a, b) => a - b);
}

/** The options at the first expiry, against the price then, and what a share will have paid. */
export function atFirstExpiry(
  outlook: ReadyOutlook,
  legs: readonly Leg[],
  spots: readonly number[],
): ValueCurve & { readonly dividends: number } {
  const now = presentOf(outlook).time;
  const [[time, first] = [now, []], ...later] = byExpiry(legs);
  const dividends = dividendsBetween(outlook, now, time);
  const viewed = later.flatMap(([, held]) => held.filter(({ implied }) => implied));
  const scenario = { time, volFactor: () => 1, exactAt: [] };
  const withDividends = spots.map((spot) => spot + dividends);
  const values = [...revalue(outlook, viewed, withDividends, [scenario])[0].values];
  for (const [expiry, held] of later) {
    const learned = learnedPrices(outlook, time, expiry);
    const own = held.filter(({ implied }) => !implied);
    for (const [node, spot] of spots.entries()) {
      const pricesOf = learned(spot);
      values[node] += sumOf(own, ({ shares, option }) => shares * pricesOf(option).price);
    }
  }
  return { values, dividends, expiring: first.map(({ shares, option }) => ({ ...option, shares })) };
}
