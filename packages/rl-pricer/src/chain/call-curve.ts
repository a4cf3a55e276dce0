import { type Curve, interpolate, lowerHull } from '@bellwether/core-math';
import { KNOTS } from './kernel.js';
import { type Outcomes, STRIKES_PER_INTERVAL } from './outcomes.js';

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
    values: [1].concat(callsOnGrid(grid, outcomes.statePrices)),
  });
}

/** What call and put alike are worth above their lower bounds. */
export function timeValue(calls: Curve, strike: number): number {
  const value = (interpolate(calls, strike) ?? 0) - Math.max(1 - strike, 0);
  return value > ROUNDING_ERROR ? value : 0;
}
