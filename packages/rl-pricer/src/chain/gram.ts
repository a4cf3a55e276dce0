import { SPLINES } from './kernel.js';

/** A spline overlaps this many on either side. */
const BAND = 3;

/**
 * The least-squares fit that has these `sums` against the splines, given the Cholesky factor of their Gram matrix.
 * A chain makes thousands, so it keeps to the band and makes no typed array, as `solveCholesky` would.
 */
export function solveGram(factor: Float64Array, sums: ArrayLike<number>): number[] {
  const fit: number[] = [];
  for (let row = 0; row < SPLINES; row++) {
    let rest = sums[row];
    for (let k = Math.max(row - BAND, 0); k < row; k++) rest -= factor[row * SPLINES + k] * fit[k];
    fit.push(rest / factor[row * SPLINES + row]);
  }
  for (let row = SPLINES - 1; row >= 0; row--) {
    const solved = (fit[row] /= factor[row * SPLINES + row]);
    for (let k = Math.max(row - BAND, 0); k < row; k++) fit[k] -= factor[row * SPLINES + k] * solved;
  }
  return fit;
}
