import { createSplineBasis } from '@bellwether/core-math';
import { BASIS_LENGTH, KNOTS, POLICY_LENGTH, SPLINES } from './kernel.js';
import type { Policy } from './segment.js';

/** Where the hedge's matrix starts within a step's policy. The value's comes first. */
const HEDGE = SPLINES * SPLINES;

/** Weights on the 16 basis payoffs, or the spline coefficients of a function. */
export type Weights = readonly number[];

/** One option's value and hedge at every step: the portfolio that it is at the end of each segment. */
export interface Strategy {
  readonly policies: readonly Policy[];
  readonly portfolios: readonly Weights[];
}

function dot(rows: Float32Array, at: number, weights: Weights): number {
  let sum = 0;
  // Four at a time, since the loop costs more than its products do.
  for (let payoff = 0, entry = at; payoff < SPLINES; payoff += 4, entry += 4) {
    sum +=
      rows[entry] * weights[payoff] +
      rows[entry + 1] * weights[payoff + 1] +
      (rows[entry + 2] * weights[payoff + 2] + rows[entry + 3] * weights[payoff + 3]);
  }
  return sum;
}

/** The 16 × 16 matrix that starts at `at`, times a portfolio. */
export function times(matrices: Float32Array, at: number, weights: Weights): number[] {
  const product: number[] = [];
  for (let spline = 0; spline < SPLINES; spline++)
    product.push(dot(matrices, at + spline * SPLINES, weights));
  return product;
}

/** A portfolio that is held to the last segment's end. */
export function holdToExpiry(policies: readonly Policy[], last: Weights): Strategy {
  const portfolios: Weights[] = [last];
  for (let index = policies.length - 1; index > 0; index--)
    portfolios.push(times(policies[index].matrices, 0, portfolios[portfolios.length - 1]));
  return { policies, portfolios: portfolios.reverse() };
}

/** The hedge to hold now, when every path is on the first spline. */
export function firstHedge({ policies, portfolios }: Strategy): number {
  return dot(policies[0].matrices, HEDGE, portfolios[0]);
}

/** The same for any portfolio that is held to the last segment's end, in which it is linear. */
export function firstHedgeOfHeld(policies: readonly Policy[]): (last: Weights) => number {
  let hedges = Array.from(policies[0].matrices.subarray(HEDGE, HEDGE + SPLINES));
  for (const { matrices } of policies.slice(1)) {
    const earlier = hedges;
    hedges = earlier.map((_, payoff) =>
      earlier.reduce((sum, hedge, spline) => sum + hedge * matrices[spline * SPLINES + payoff], 0),
    );
  }
  return (last) => hedges.reduce((sum, hedge, payoff) => sum + hedge * last[payoff], 0);
}

/** The sampling error of the first hedge, as far as the two halves of the paths disagree. */
export function firstHedgeNoise({ policies, portfolios }: Strategy): number {
  let variance = 0;
  for (const [index, { deltaNoise }] of policies.entries()) {
    for (let at = 0; at < deltaNoise.length; at += SPLINES)
      variance += dot(deltaNoise, at, portfolios[index]) ** 2;
  }
  return Math.sqrt(variance);
}

function findStep(
  policies: readonly Policy[],
  stepFromNow: number,
): { index: number; step: number; block: number } {
  let step = stepFromNow;
  for (const [index, { years, blocks }] of policies.entries()) {
    if (Number.isInteger(step) && step >= 0 && step < years.length) {
      let passed = 0;
      return { index, step, block: blocks.findIndex((steps) => (passed += steps) > step) };
    }
    step -= years.length;
  }
  throw new RangeError(`Step ${stepFromNow} is not a step from now until before expiry`);
}

/** The value and hedge at one step, as functions of the paths' price. They are those of its block's start. */
export function functionsAt(
  { policies, portfolios }: Strategy,
  stepFromNow: number,
): { years: number; at: (price: number) => { value: number; hedge: number } } {
  const { index, step, block } = findStep(policies, stepFromNow);
  const { years, bases, matrices } = policies[index];
  const knots = bases.subarray(block * BASIS_LENGTH, block * BASIS_LENGTH + KNOTS);
  const basis = createSplineBasis(knots);
  const values = times(matrices, block * POLICY_LENGTH, portfolios[index]);
  const hedges = times(matrices, block * POLICY_LENGTH + HEDGE, portfolios[index]);
  const splines = new Float64Array(4);

  return {
    years: years[step],
    at(price) {
      // Beyond the paths the hedge stays as it is at their edge, and the value follows it.
      const inside = Math.min(Math.max(price, knots[0]), knots[KNOTS - 1]);
      const first = basis.evaluate(inside, splines);
      const hedge = splines.reduce((sum, spline, k) => sum + spline * hedges[first + k], 0);
      const value = splines.reduce((sum, spline, k) => sum + spline * values[first + k], 0);
      return { value: value + hedge * (price - inside), hedge };
    },
  };
}
