import type { Random } from '@bellwether/core-math';

/** Baum-Welch drives many probabilities towards 0, through subnormal numbers that are very slow to multiply. */
const NEGLIGIBLE = 1e-100;

/** Writes each row of `counts`, scaled to sum to 1, over that row of `rows`. A row with no counts is left. */
export function normaliseInto(rows: Float64Array, counts: Float64Array, width: number): void {
  for (let start = 0; start < counts.length; start += width) {
    let total = 0;
    for (let i = start; i < start + width; i++) total += counts[i];
    if (total < NEGLIGIBLE) continue;
    const scale = 1 / total;
    for (let i = start; i < start + width; i++)
      rows[i] = counts[i] < NEGLIGIBLE * total ? 0 : counts[i] * scale;
  }
}

/** Rows drawn from a symmetric Dirichlet distribution. A high concentration makes them nearly uniform. */
export function dirichletRows(
  count: number,
  width: number,
  concentration: number,
  random: Random,
): Float64Array {
  const rows = new Float64Array(count * width).fill(1 / width);
  const draws = rows.map(() => random.gamma(concentration));
  normaliseInto(rows, draws, width);
  return rows;
}

/** Draws a column by the probabilities in one row. */
export function drawFromRow(rows: ArrayLike<number>, row: number, width: number, random: Random): number {
  let rest = random.uniform();
  let drawn = 0;
  for (let column = 0; column < width && rest > 0; column++) {
    const probability = rows[row * width + column];
    if (probability > 0) drawn = column;
    rest -= probability;
  }
  return drawn;
}
