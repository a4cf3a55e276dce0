import { solveGram } from './gram.js';
import { SPLINES, addresses, asDoubles, kernel, padded } from './kernel.js';
import { type Outcomes, type Side, locatePoints } from './outcomes.js';
import type { Weights } from './policy.js';

/** A call or put on the paths' own prices. */
export interface Payoff {
  readonly strike: number;
  readonly side: Side;
}

/** How a hedge does over the paths, where it costs the payoff less its gains. */
export interface Costs {
  readonly mean: number;
  readonly variance: number;
  /** The same from the differences between neighbouring paths, which leaves out what strata explain. */
  readonly varianceWithinStrata: number;
  /** Only if asked for. */
  readonly byPath?: Float32Array;
}

/** A payoff as a portfolio of basis payoffs, and what the hedge of that portfolio costs. */
export interface Replication {
  readonly weights: Weights;
  /** The same for the payoff's slope, which is a digital option. */
  readonly slopeWeights: Weights;
  readonly costs: Costs;
}

/** Both arrays are in the kernel's memory. */
export function measureCosts(costs: Float32Array, result: Float32Array, keepsPaths: boolean): Costs {
  const count = costs.length;
  kernel().exports.sumCosts(count, costs.byteOffset, result.byteOffset);
  const sums = asDoubles(result);
  return {
    mean: sums[0] / count,
    variance: Math.max(sums[1] - sums[0] ** 2 / count, 0) / (count - 1),
    varianceWithinStrata: sums[2] / (2 * (count - 1)),
    byPath: keepsPaths ? costs.slice() : undefined,
  };
}

/** Fits each payoff with splines by least squares, then follows that portfolio's hedge along every path. */
export function replicatePayoffs(
  outcomes: Outcomes,
  payoffs: readonly Payoff[],
  keepsPaths = false,
): Replication[] {
  if (payoffs.length === 0) return [];
  const { count, gramFactor } = outcomes;
  const { exports } = kernel();
  const { basis, points, intervals, splines, gains, links, held, costs, result } = locatePoints(outcomes, {
    links: count + exports.SITES.value,
    held: SPLINES,
    costs: padded(count),
    result: 4 * SPLINES,
  });
  exports.groupPoints(points.length, ...addresses(basis, points, intervals, splines, links));
  const toProject = addresses(basis, points, splines, links, result);
  const toFollow = addresses(held, points, gains, costs);
  const sums = asDoubles(result);
  const slopeSums = sums.subarray(SPLINES);
  const byPath = costs.subarray(0, count);

  return payoffs.map(({ strike, side }) => {
    exports.projectPayoff(strike, side, ...toProject);
    const weights = solveGram(gramFactor, sums);
    const slopeWeights = solveGram(gramFactor, slopeSums);
    held.set(weights);
    exports.followHedge(strike, side, count, ...toFollow);
    return { weights, slopeWeights, costs: measureCosts(byPath, result, keepsPaths) };
  });
}
