import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { cholesky, createRandom, solveCholesky } from '../src/index.js';

test.each([
  [1, 1],
  [12, 12],
  [24, 4],
])('a system of size %i and band %i is solved as ml-matrix solves it', (size, band) => {
  const random = createRandom(size);
  const root = Matrix.zeros(size, size);
  root.apply((i, j) => root.set(i, j, j <= i && i - j < band ? random.normal() : 0));
  const matrix = root.mmul(root.transpose()).add(Matrix.eye(size));
  const b = Array.from({ length: size }, () => random.normal());

  const expected = new CholeskyDecomposition(matrix).solve(Matrix.columnVector(b)).to1DArray();
  const solved = solveCholesky(cholesky(Float64Array.from(matrix.to1DArray())), b);
  expect([...solved]).toEqual(expected.map((value) => expect.closeTo(value, 11)));
});

test('a matrix that is not positive definite has no factor', () => {
  expect(cholesky(Float64Array.of(1, 2, 2, 1))).toBeNull();
  expect(cholesky(Float64Array.of(NaN))).toBeNull();
});
