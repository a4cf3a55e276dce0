// Why the solve is written by hand. Run: npx tsx packages/core-math/bench/cholesky.ts
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { cholesky, solveCholesky } from '../src/index.js';

const REPEATS = 5000;

function microseconds(solve: () => unknown): number {
  for (let i = 0; i < REPEATS; i++) solve();
  const start = performance.now();
  for (let i = 0; i < REPEATS; i++) solve();
  return Math.round((10_000 * (performance.now() - start)) / REPEATS) / 10;
}

function compare(system: string, size: number, band: number): object {
  const matrix = Matrix.eye(size, size, size);
  matrix.apply((i, j) => matrix.set(i, j, matrix.get(i, j) + (Math.abs(i - j) < band ? 1 : 0)));
  const flat = Float64Array.from(matrix.to1DArray());
  const b = new Float64Array(size).fill(1);
  const column = Matrix.columnVector([...b]);
  return {
    system,
    'ml-matrix µs': microseconds(() => new CholeskyDecomposition(matrix).solve(column)),
    'core-math µs': microseconds(() => solveCholesky(cholesky(flat) ?? flat, b)),
  };
}

console.table([compare('network, 33 dense', 33, 33), compare('hedge, 24 banded', 24, 8)]);
