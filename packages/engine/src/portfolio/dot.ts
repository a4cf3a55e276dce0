/** The shorter is taken to go on with zeros. */
export function dot(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let k = Math.min(a.length, b.length) - 1; k >= 0; k--) sum += a[k] * b[k];
  return sum;
}
