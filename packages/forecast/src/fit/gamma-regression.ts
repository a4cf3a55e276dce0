import { CholeskyDecomposition, Matrix, wrap } from 'ml-matrix';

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
  if (observations.length === 0) return new Array<number>(size).fill(0);
  const design = wrap(observations.map(({ terms }) => terms as number[]));
  const information = design.gram().add(Matrix.eye(size, size, RIDGE));
  if (!Number.isFinite(information.sum())) throw new RangeError('A term of the regression is not finite');
  const factor = new CholeskyDecomposition(information);

  let coefficients = new Array<number>(size).fill(0);
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const score = coefficients.map((each) => -RIDGE * each);
    for (const { terms, target } of observations) {
      const residual =
        target * Math.exp(-terms.reduce((sum, term, at) => sum + term * coefficients[at], 0)) - 1;
      for (let at = 0; at < size; at++) score[at] += residual * terms[at];
    }
    const step = factor.solve(Matrix.columnVector(score)).to1DArray();
    const longest = Math.max(...step.map(Math.abs));
    // Far from the solution a full step overshoots.
    coefficients = coefficients.map((each, at) => each + step[at] / Math.max(2 * longest, 1));
    if (longest < TOLERANCE) break;
  }
  return coefficients;
}
