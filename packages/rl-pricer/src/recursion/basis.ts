import { cholesky, createSplineBasis, mean, solveCholesky, variance } from '@bellwether/core-math';

/** The splines ψ at one step's states. Path `p` has four that are non-zero: `first[p]` and the next three. */
interface Splines {
  readonly size: number;
  readonly first: Int32Array;
  readonly values: Float64Array;
}

export interface Basis extends Splines {
  /** The paper's G: `gram` with every weight 1. */
  readonly overlaps: Float64Array;
}

/** Knots reach this many standard deviations from the mean. Further out, too few paths would hold a spline up. */
const REACH = 2.5;

/** Log prices with less spread than this are one price, as at the first step. */
const NO_SPREAD = 1e-9;

/** Per path: enough to make a spline with no paths under it solvable, and too little to move any other. */
export const JITTER = 1e-11;

export function basisAt(states: Float64Array, size: number): Basis {
  const splines = splinesAt(states, size);
  return { ...splines, overlaps: gram(splines, new Float64Array(states.length).fill(1)) };
}

/** Even knots across this step's own spread of paths. Where the paths coincide, the basis is a constant. */
function splinesAt(states: Float64Array, size: number): Splines {
  const first = new Int32Array(states.length);
  const values = new Float64Array(4 * states.length);
  const spread = Math.sqrt(variance(states));
  if (spread < NO_SPREAD) {
    for (let path = 0; path < states.length; path++) values[4 * path] = 1;
    return { size, first, values };
  }
  const centre = mean(states);
  const knots = Array.from(
    { length: size - 2 },
    (_, i) => centre + REACH * spread * ((2 * i) / (size - 3) - 1),
  );
  const splines = createSplineBasis(knots);
  for (let path = 0; path < states.length; path++)
    first[path] = splines.evaluate(states[path], values, 4 * path);
  return { size, first, values };
}

/** Σ ψₙ ψₘ weight over the paths: the lower triangle of a banded matrix. */
export function gram({ size, first, values }: Splines, weights: Float64Array): Float64Array {
  const sums = new Float64Array(size * size);
  for (let path = 0, at = 0; path < first.length; path++, at += 4) {
    const corner = first[path] * (size + 1);
    const a = values[at];
    const b = values[at + 1];
    const c = values[at + 2];
    const d = values[at + 3];
    const weight = weights[path];
    sums[corner] += weight * a * a;
    sums[corner + size] += weight * b * a;
    sums[corner + size + 1] += weight * b * b;
    sums[corner + 2 * size] += weight * c * a;
    sums[corner + 2 * size + 1] += weight * c * b;
    sums[corner + 2 * size + 2] += weight * c * c;
    sums[corner + 3 * size] += weight * d * a;
    sums[corner + 3 * size + 1] += weight * d * b;
    sums[corner + 3 * size + 2] += weight * d * c;
    sums[corner + 3 * size + 3] += weight * d * d;
  }
  return sums;
}

/** Σ ψₙ target over the paths. */
export function moments({ size, first, values }: Splines, targets: Float64Array): Float64Array {
  const sums = new Float64Array(size);
  for (let path = 0, at = 0; path < first.length; path++, at += 4) {
    const n = first[path];
    const target = targets[path];
    sums[n] += values[at] * target;
    sums[n + 1] += values[at + 1] * target;
    sums[n + 2] += values[at + 2] * target;
    sums[n + 3] += values[at + 3] * target;
  }
  return sums;
}

/** Σ wₙ ψₙ on each path. */
export function combine({ first, values }: Splines, w: Float64Array): Float64Array {
  const sums = new Float64Array(first.length);
  for (let path = 0, at = 0; path < first.length; path++, at += 4) {
    const n = first[path];
    sums[path] =
      values[at] * w[n] + values[at + 1] * w[n + 1] + values[at + 2] * w[n + 2] + values[at + 3] * w[n + 3];
  }
  return sums;
}

/** Solves (matrix + diagonal) x = right. It adds to `matrix` in place. */
export function solveRidge(
  matrix: Float64Array,
  right: Float64Array,
  diagonal: (row: number) => number,
): Float64Array {
  for (let row = 0; row < right.length; row++) matrix[row * (right.length + 1)] += diagonal(row);
  const factor = cholesky(matrix);
  if (!factor) throw new RangeError('The regression is singular: raise the ridge, or use fewer splines');
  return solveCholesky(factor, right);
}

/** E[target | state] on each path, by least squares: the paper's G⁻¹H. */
export function expectation(basis: Basis, targets: Float64Array): Float64Array {
  const matrix = basis.overlaps.slice();
  return combine(
    basis,
    solveRidge(matrix, moments(basis, targets), () => JITTER * targets.length),
  );
}
