import { cholesky, solveCholesky } from '@bellwether/core-math';

export interface Observation {
  readonly terms: readonly number[];
  readonly target: number;
}

const ITERATIONS = 25;
const TOLERANCE = 1e-5;
/** A ridge worth about this many observations, which holds a term that never varied at 0. */
const RIDGE = 20;

/**
 * Fits mean(target) = exp(coefficients · terms) by Fisher scoring. With a log link a gamma regression's weights are
 * all 1, so one factorisation serves every iteration. It minimises the QLIKE loss of variance forecasts.
 */
export function gammaRegression(observations: readonly Observation[], size: number): number[] {
  const information = new Float64Array(size * size).map((_, at) => (at % (size + 1) === 0 ? RIDGE : 0));
  for (const { terms } of observations) {
    for (let row = 0; row < size; row++)
      for (let column = 0; column <= row; column++)
        information[row * size + column] += terms[row] * terms[column];
  }
  const factor = cholesky(information);
  if (!factor) throw new RangeError('A term of the regression is not finite');

  let coefficients = new Array<number>(size).fill(0);
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const score = coefficients.map((each) => -RIDGE * each);
    for (const { terms, target } of observations) {
      const residual =
        target * Math.exp(-terms.reduce((sum, term, at) => sum + term * coefficients[at], 0)) - 1;
      for (let at = 0; at < size; at++) score[at] += residual * terms[at];
    }
    const step = solveCholesky(factor, score);
    const longest = Math.max(...step.map(Math.abs));
    // Far from the solution a full step overshoots.
    coefficients = coefficients.map((each, at) => each + step[at] / Math.max(2 * longest, 1));
    if (longest < TOLERANCE) break;
  }
  return coefficients;
}
