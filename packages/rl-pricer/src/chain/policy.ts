import { createSplineBasis } from '@bellwether/core-math';
import { BASIS_LENGTH, KNOTS, POLICY_LENGTH, SPLINES } from './kernel.js';
import type { Policy } from './leg.js';

/** Where each matrix starts within a step's policy. */
const VALUE = 0;
const HEDGE = SPLINES * SPLINES;

function times(policy: Policy, step: number, matrix: number, mix: Float64Array): Float64Array {
  const product = new Float64Array(SPLINES);
  for (let spline = 0, at = step * POLICY_LENGTH + matrix; spline < SPLINES; spline++) {
    for (let claim = 0; claim < SPLINES; claim++) product[spline] += policy.matrices[at++] * mix[claim];
  }
  return product;
}

/** Finds a step's leg, and restates a mix of the last leg's claims as a mix of that leg's. */
function carryBack(
  policies: readonly Policy[],
  lastMix: Float64Array,
  stepFromNow: number,
): { policy: Policy; step: number; mix: Float64Array } {
  let step = stepFromNow - policies.reduce((steps, { years }) => steps + years.length, 0);
  let mix = lastMix;
  for (const policy of policies.toReversed()) {
    if (step >= 0 || !Number.isInteger(step)) break;
    step += policy.years.length;
    if (step >= 0) return { policy, step, mix };
    mix = times(policy, 0, VALUE, mix);
  }
  throw new RangeError(`Step ${stepFromNow} is not a step from now until before expiry`);
}

/** The hedge to hold now, when every path is on the first spline. */
export function firstHedge(policies: readonly Policy[], lastMix: Float64Array): number {
  const { policy, mix } = carryBack(policies, lastMix, 0);
  return times(policy, 0, HEDGE, mix)[0];
}

/** A mix's value and hedge at one step, as functions of the discounted price relative to spot. */
export function functionsAt(
  policies: readonly Policy[],
  lastMix: Float64Array,
  stepFromNow: number,
): { years: number; at: (price: number) => { value: number; hedge: number } } {
  const { policy, step, mix } = carryBack(policies, lastMix, stepFromNow);
  const knots = policy.bases.subarray(step * BASIS_LENGTH, step * BASIS_LENGTH + KNOTS);
  const basis = createSplineBasis(knots);
  const values = times(policy, step, VALUE, mix);
  const hedges = times(policy, step, HEDGE, mix);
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
