// Sums over the paths at an expiry, which all its contracts share.
import { SPLINES } from './basis';

/** Writes 16 × 16 doubles, of which the lower triangle is the sum over points of each spline times each other. */
export function sumGram(count: i32, intervals: usize, splines: usize, gram: usize): void {
  memory.fill(gram, 0, 8 * SPLINES * SPLINES);
  for (let at: usize = 0; at < usize(count) * 4; at += 4) {
    const corner = gram + 8 * (SPLINES + 1) * load<i32>(intervals + at);
    const low = f64x2.promote_low_f32x4(v128.load64_zero(splines + 4 * at));
    const high = f64x2.promote_low_f32x4(v128.load64_zero(splines + 4 * at, 8));
    for (let row = 0; row < 4; row++) {
      const spline = f64x2.splat(f64(load<f32>(splines + 4 * at + 4 * row)));
      const to = corner + 8 * SPLINES * row;
      v128.store(to, f64x2.add(v128.load(to), f64x2.mul(spline, low)));
      if (row >= 2) v128.store(to, f64x2.add(v128.load(to, 16), f64x2.mul(spline, high)), 16);
    }
  }
}

/** Writes 16 doubles: each basis payoff's gains over all paths. */
export function sumGains(count: i32, gains: usize, totals: usize): void {
  for (let quarter: usize = 0; quarter < 64; quarter += 16) {
    let low = f64x2.splat(0);
    let high = low;
    for (let at = gains + quarter; at < gains + usize(count) * 64; at += 64) {
      low = f64x2.add(low, f64x2.promote_low_f32x4(v128.load64_zero(at)));
      high = f64x2.add(high, f64x2.promote_low_f32x4(v128.load64_zero(at, 8)));
    }
    v128.store(totals + 2 * quarter, low);
    v128.store(totals + 2 * quarter, high, 16);
  }
}

/**
 * Shares each point's weight between the grid's strikes either side of it, in `weights`, as doubles. That weight is 1
 * for the first `count` points, which are paths, less what the point takes of `gainPerSpline`.
 */
export function sumStatePrices(
  count: i32,
  points: i32,
  strikesPerInterval: i32,
  basis: usize,
  prices: usize,
  intervals: usize,
  splines: usize,
  gainPerSpline: usize,
  weights: usize,
): void {
  for (let point = 0; point < points; point++) {
    const interval = load<i32>(intervals + 4 * point);
    const own = splines + 16 * point;
    const gains = gainPerSpline + 8 * interval;
    const taken = f64x2.add(
      f64x2.mul(f64x2.promote_low_f32x4(v128.load64_zero(own)), v128.load(gains)),
      f64x2.mul(f64x2.promote_low_f32x4(v128.load64_zero(own, 8)), v128.load(gains, 16)),
    );
    const weight = f64(point < count) - f64x2.extract_lane(taken, 0) - f64x2.extract_lane(taken, 1);

    const left = f64(load<f32>(basis + 4 * interval));
    const within =
      (f64(load<f32>(prices + 4 * point)) - left) / (f64(load<f32>(basis + 4 * interval, 4)) - left);
    const position = (interval + within) * strikesPerInterval;
    const node = floor(position);
    const to = weights + 8 * i32(node);
    store<f64>(to, load<f64>(to) + weight * (node + 1 - position));
    store<f64>(to, load<f64>(to, 8) + weight * (position - node), 8);
  }
}
