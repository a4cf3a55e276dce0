import { solveCholesky } from '@bellwether/core-math';
import { SPLINES, addresses, asDoubles, kernel } from './kernel.js';
import type { Outcomes, Side } from './outcomes.js';

/** A payoff as a portfolio of basis payoffs, and how well the hedge of that portfolio does. */
export interface Replication {
  readonly weights: Float64Array;
  /** The same for the payoff's slope, which is a digital option. */
  readonly slopeWeights: Float64Array;
  /** The variance over paths of the payoff less the hedge's gains. */
  readonly variance: number;
  /** The same from the differences between neighbouring paths, which leaves out what strata explain. */
  readonly varianceWithinStrata: number;
}

/** Fits each payoff with splines by least squares, then follows that portfolio's hedge along every path. */
export function replicatePayoffs(
  outcomes: Outcomes,
  payoffs: readonly { strike: number; side: Side }[],
): Replication[] {
  const { count, points, gramFactor } = outcomes;
  const { prices, intervals, splines, gains, held, result } = kernel().scratch({
    prices: points.length,
    intervals: points.length,
    splines: outcomes.splines.length,
    gains: outcomes.gains.length,
    held: SPLINES,
    result: 4 * SPLINES,
  });
  prices.set(points);
  new Int32Array(intervals.buffer, intervals.byteOffset).set(outcomes.intervals);
  splines.set(outcomes.splines);
  gains.set(outcomes.gains);
  const sums = asDoubles(result);

  return payoffs.map(({ strike, side }) => {
    kernel().exports.projectPayoff(
      strike,
      side,
      points.length,
      ...addresses(prices, intervals, splines, result),
    );
    const weights = solveCholesky(gramFactor, sums.subarray(0, SPLINES));
    const slopeWeights = solveCholesky(gramFactor, sums.subarray(SPLINES));

    held.set(weights);
    kernel().exports.measureCosts(strike, side, count, ...addresses(held, prices, gains, result));
    const [costs, squares, changes] = sums;
    return {
      weights,
      slopeWeights,
      variance: Math.max(squares - (costs * costs) / count, 0) / (count - 1),
      varianceWithinStrata: changes / (2 * (count - 1)),
    };
  });
}
