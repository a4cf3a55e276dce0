/** NaN of no values. */
export function mean(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}

/** Two passes, since one pass cancels to nothing on values such as 1e9 ± 1. */
function covariance(xs: ArrayLike<number>, ys: ArrayLike<number>): number {
  if (xs.length < 2) return 0;
  // Measured from the first value, equal values differ by exactly 0, whatever their mean rounds to.
  let xShift = 0;
  let yShift = 0;
  for (let i = 0; i < xs.length; i++) {
    xShift += xs[i] - xs[0];
    yShift += ys[i] - ys[0];
  }
  xShift /= xs.length;
  yShift /= xs.length;
  let sum = 0;
  for (let i = 0; i < xs.length; i++) sum += (xs[i] - xs[0] - xShift) * (ys[i] - ys[0] - yShift);
  return sum / (xs.length - 1);
}

/** Sample variance, with divisor n − 1. Exactly 0 of equal values, and of fewer than two. */
export function variance(values: ArrayLike<number>): number {
  return covariance(values, values);
}

/** Pearson's correlation, or 0 if either side is constant. */
export function correlation(xs: ArrayLike<number>, ys: ArrayLike<number>): number {
  if (xs.length !== ys.length) throw new RangeError(`Cannot pair ${xs.length} values with ${ys.length}`);
  const spread = Math.sqrt(variance(xs)) * Math.sqrt(variance(ys));
  return spread === 0 ? 0 : Math.max(-1, Math.min(1, covariance(xs, ys) / spread));
}

/** The `p` quantile of rising values, interpolated between neighbours. NaN of no values. */
export function quantile(sorted: ArrayLike<number>, p: number): number {
  const position = Math.max(0, Math.min(1, p)) * (sorted.length - 1);
  const below = Math.floor(position);
  return sorted[below] + (position - below) * (sorted[Math.ceil(position)] - sorted[below]);
}
