import { createSplineBasis } from '@bellwether/core-math';
import { BASIS_LENGTH, KNOTS, POLICY_LENGTH, SPLINES } from './kernel.js';
import type { Policy } from './segment.js';

/** Where each matrix starts within a step's policy. */
const VALUE = 0;
const HEDGE = SPLINES * SPLINES;

function times(policy: Policy, step: number, matrix: number, weights: Float64Array): Float64Array {
  const product = new Float64Array(SPLINES);
  for (let spline = 0, at = step * POLICY_LENGTH + matrix; spline < SPLINES; spline++) {
    for (let payoff = 0; payoff < SPLINES; payoff++)
      product[spline] += policy.matrices[at++] * weights[payoff];
  }
  return product;
}

/** Finds a step's segment, and restates weights on the last segment's basis payoffs as weights on its own. */
function carryBack(
  policies: readonly Policy[],
  lastWeights: Float64Array,
  stepFromNow: number,
): { policy: Policy; step: number; weights: Float64Array } {
  let step = stepFromNow - policies.reduce((steps, { years }) => steps + years.length, 0);
  let weights = lastWeights;
  for (const policy of policies.toReversed()) {
    if (step >= 0 || !Number.isInteger(step)) break;
    step += policy.years.length;
    if (step >= 0) return { policy, step, weights };
    weights = times(policy, 0, VALUE, weights);
  }
  throw new RangeError(`Step ${stepFromNow} is not a step from now until before expiry`);
}

/** The hedge to hold now, when every path is on the first spline. */
export function firstHedge(policies: readonly Policy[], lastWeights: Float64Array): number {
  const { policy, weights } = carryBack(policies, lastWeights, 0);
  return times(policy, 0, HEDGE, weights)[0];
}

/** A portfolio's value and hedge at one step, as functions of the discounted price relative to spot. */
export function functionsAt(
  policies: readonly Policy[],
  lastWeights: Float64Array,
  stepFromNow: number,
): { years: number; at: (price: number) => { value: number; hedge: number } } {
  const { policy, step, weights } = carryBack(policies, lastWeights, stepFromNow);
  const knots = policy.bases.subarray(step * BASIS_LENGTH, step * BASIS_LENGTH + KNOTS);
  const basis = createSplineBasis(knots);
  const values = times(policy, step, VALUE, weights);
  const hedges = times(policy, step, HEDGE, weights);
  const splines = new Float64Array(4);

  return {
    years: policy.years[step],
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
