import { type Curve, interpolate, lowerHull, solveCholesky } from '@bellwether/core-math';
import { KNOTS } from './kernel.js';
import type { Outcomes } from './outcomes.js';

/** Strikes between two knots at which the curve is exact. Between them it is off by under 1e-4 of the price. */
const STRIKES_PER_INTERVAL = 32;
/** Below this a time value is rounding error. */
const ROUNDING_ERROR = 1e-12;

export function strikeGrid(knots: Float32Array): number[] {
  const strikes: number[] = [];
  for (let interval = 0; interval < KNOTS - 1; interval++) {
    const spacing = (knots[interval + 1] - knots[interval]) / STRIKES_PER_INTERVAL;
    for (let node = 0; node < STRIKES_PER_INTERVAL; node++) strikes.push(knots[interval] + node * spacing);
  }
  strikes.push(knots[KNOTS - 1]);
  return strikes;
}

/**
 * The mean hedging cost, payoff less gains, is linear in the payoff. So it is a weighted sum of the payoff alone,
 * with the same weights for every strike. Each point's weight is shared between the grid strikes either side of it.
 */
function statePrices({
  count,
  knots,
  points,
  intervals,
  splines,
  totalGains,
  gramFactor,
}: Outcomes): Float64Array {
  const gainPerSpline = solveCholesky(gramFactor, totalGains);
  const weights = new Float64Array((KNOTS - 1) * STRIKES_PER_INTERVAL + 2);
  for (let point = 0; point < points.length; point++) {
    const interval = intervals[point];
    let weight = point < count ? 1 : 0;
    for (let k = 0; k < 4; k++) weight -= splines[4 * point + k] * gainPerSpline[interval + k];

    const within = (points[point] - knots[interval]) / (knots[interval + 1] - knots[interval]);
    const position = (interval + within) * STRIKES_PER_INTERVAL;
    const node = Math.floor(position);
    weights[node] += weight * (node + 1 - position);
    weights[node + 1] += weight * (position - node);
  }
  return weights.map((weight) => weight / count);
}

/** Sums each strike's out-of-the-money side, so that no price is a difference of large numbers. */
function callsOnGrid(strikes: readonly number[], weights: Float64Array): number[] {
  const calls = [...strikes];
  for (let node = 0, mass = 0, put = 0; node < strikes.length && strikes[node] < 1; node++) {
    calls[node] = put + 1 - strikes[node];
    mass += weights[node];
    put += mass * (strikes[node + 1] - strikes[node]);
  }
  for (let node = strikes.length - 1, mass = 0, call = 0; node >= 0 && strikes[node] >= 1; node--) {
    calls[node] = call;
    mass += weights[node];
    call += mass * (strikes[node] - strikes[node - 1]);
  }
  return calls;
}

/**
 * The price of a call against its strike, both in the paths' units. Sampling noise gives a few state prices in the
 * tails a minus sign, which is an arbitrage. The lower convex hull removes it there and leaves the rest alone.
 */
export function callCurve(outcomes: Outcomes): Curve {
  const grid = strikeGrid(outcomes.knots);
  return lowerHull({
    strikes: [0].concat(grid),
    values: [1].concat(callsOnGrid(grid, statePrices(outcomes))),
  });
}

/** What call and put alike are worth above their lower bounds. */
export function timeValue(calls: Curve, strike: number): number {
  const value = (interpolate(calls, strike) ?? 0) - Math.max(1 - strike, 0);
  return value > ROUNDING_ERROR ? value : 0;
}
