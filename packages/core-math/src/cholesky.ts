/**
 * The lower-triangular L with L Lᵀ = `matrix`, or null if the matrix is not positive definite. Both are square
 * and row-major, and only the lower triangle is read. A row's leading zeros cost nothing, so a band is cheap.
 *
 * Written by hand because fits and regressions solve thousands of small systems: see bench/cholesky.ts.
 */
export function cholesky(matrix: Float64Array): Float64Array | null {
  const size = Math.sqrt(matrix.length);
  if (!Number.isInteger(size)) throw new RangeError(`${matrix.length} entries do not make a square matrix`);
  const factor = new Float64Array(matrix.length);
  for (let i = 0, row = 0; i < size; i++, row += size) {
    let first = 0;
    while (first < i && matrix[row + first] === 0) first++;
    for (let j = first; j <= i; j++) {
      const other = j * size;
      let rest = matrix[row + j];
      for (let k = first; k < j; k++) rest -= factor[row + k] * factor[other + k];
      if (j < i) factor[row + j] = rest / factor[other + j];
      else if (rest > 0) factor[row + j] = Math.sqrt(rest);
      else return null;
    }
  }
  return factor;
}

/** Solves L y = b. The squared length of y is the quadratic form bᵀ (L Lᵀ)⁻¹ b. */
export function solveLower(factor: Float64Array, b: ArrayLike<number>): Float64Array {
  const size = b.length;
  if (factor.length !== size * size) {
    throw new RangeError(`A factor of ${factor.length} entries does not fit a vector of ${size}`);
  }
  const y = new Float64Array(size);
  for (let i = 0, row = 0; i < size; i++, row += size) {
    let rest = b[i];
    for (let k = 0; k < i; k++) rest -= factor[row + k] * y[k];
    y[i] = rest / factor[row + i];
  }
  return y;
}

/** Solves L Lᵀ x = b, given the factor from `cholesky`. */
export function solveCholesky(factor: Float64Array, b: ArrayLike<number>): Float64Array {
  const size = b.length;
  const x = solveLower(factor, b);
  for (let i = size - 1; i >= 0; i--) {
    const row = i * size;
    const solved = (x[i] /= factor[row + i]);
    for (let k = 0; k < i; k++) x[k] -= factor[row + k] * solved;
  }
  return x;
}
