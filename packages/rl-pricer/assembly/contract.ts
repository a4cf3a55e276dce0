// The only work that a contract does over the paths. `side` is 1 for a call and -1 for a put.
import { INTERVALS, SPLINES, sumLanes } from './basis';

const SUMS = memory.data(32 * INTERVALS, 16);

/** Writes 32 doubles: the sum over points of each spline times the payoff, then times the payoff's slope. */
export function projectPayoff(
  strike: f32,
  side: f32,
  count: i32,
  prices: usize,
  intervals: usize,
  splines: usize,
  result: usize,
): void {
  const zero = f32x4.splat(0);
  const sides = f32x4.splat(side);
  const strikes = f32x4.splat(strike);
  memory.fill(SUMS, 0, 32 * INTERVALS);
  for (let at: usize = 0; at < usize(count) * 4; at += 4) {
    const moneyness = f32x4.mul(sides, f32x4.sub(v128.load32_splat(prices + at), strikes));
    const inTheMoney = v128.and(v128.load(splines + 4 * at), f32x4.gt(moneyness, zero));
    const sums = SUMS + 32 * load<usize>(intervals + at);
    v128.store(sums, f32x4.add(v128.load(sums), f32x4.mul(inTheMoney, moneyness)));
    v128.store(sums, f32x4.add(v128.load(sums, 16), inTheMoney), 16);
  }
  memory.fill(result, 0, 16 * SPLINES);
  for (let entry = 0; entry < 4 * INTERVALS; entry++) {
    const sum = SUMS + 32 * (entry >> 2) + 4 * (entry & 3);
    const to = result + 8 * ((entry >> 2) + (entry & 3));
    store<f64>(to, load<f64>(to) + f64(load<f32>(sum)));
    store<f64>(to, load<f64>(to, 8 * SPLINES) + f64(side * load<f32>(sum, 16)), 8 * SPLINES);
  }
}

/**
 * Follows the hedge of a portfolio of basis payoffs along every path, where it costs the payoff less the gains.
 * Writes three doubles: the sums of the cost, of its square, and of its squared change from path to path.
 */
export function measureCosts(
  strike: f32,
  side: f32,
  count: i32,
  weights: usize,
  prices: usize,
  gains: usize,
  result: usize,
): void {
  let sum: f64 = 0;
  let squares: f64 = 0;
  let changes: f64 = 0;
  let previous: f64 = 0;
  for (let at: usize = 0; at < usize(count) * 4; at += 4) {
    const row = gains + 16 * at;
    const gain = f32x4.add(
      f32x4.add(
        f32x4.mul(v128.load(row), v128.load(weights)),
        f32x4.mul(v128.load(row, 16), v128.load(weights, 16)),
      ),
      f32x4.add(
        f32x4.mul(v128.load(row, 32), v128.load(weights, 32)),
        f32x4.mul(v128.load(row, 48), v128.load(weights, 48)),
      ),
    );
    const moneyness = side * (load<f32>(prices + at) - strike);
    const cost = f64(0.5 * (moneyness + abs(moneyness)) - sumLanes(gain));
    sum += cost;
    squares += cost * cost;
    if (at > 0) changes += (cost - previous) * (cost - previous);
    previous = cost;
  }
  store<f64>(result, sum);
  store<f64>(result, squares, 8);
  store<f64>(result, changes, 16);
}
