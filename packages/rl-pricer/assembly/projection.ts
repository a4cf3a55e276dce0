// A payoff is a straight line in every interval but its strike's. So sums by interval serve all strikes, and each
// goes over the points of one interval alone.
import { INTERVALS, SPLINES, knot } from './basis';

/** For each interval, the sums of its points' four splines, then of those times the distance from its left knot. */
const SUMS = memory.data(32 * INTERVALS, 16);
/** Each interval's last point. With the `links` from each point to the one before, they make a list. */
const LASTS = memory.data(4 * INTERVALS);
const NONE: usize = -1;
const PAIR = memory.data(32, 16);

/** Makes these the points that `projectPayoff` sums over. */
export function groupPoints(
  count: i32,
  basis: usize,
  prices: usize,
  intervals: usize,
  splines: usize,
  links: usize,
): void {
  memory.fill(SUMS, 0, 32 * INTERVALS);
  memory.fill(LASTS, 0xff, 4 * INTERVALS);
  for (let at: usize = 0; at < usize(count) * 4; at += 4) {
    const interval = load<usize>(intervals + at);
    const own = v128.load(splines + 4 * at);
    const distance = f32x4.splat(load<f32>(prices + at) - load<f32>(basis + 4 * interval));
    const sums = SUMS + 32 * interval;
    v128.store(sums, f32x4.add(v128.load(sums), own));
    v128.store(sums, f32x4.add(v128.load(sums, 16), f32x4.mul(own, distance)), 16);
    store<usize>(links + at, load<usize>(LASTS + 4 * interval));
    store<usize>(LASTS + 4 * interval, at);
  }
}

/** Adds an interval's `sums`, whose distances are from `beyond` the strike. */
function addSums(result: usize, sums: usize, side: f64, beyond: f64): void {
  for (let lane: usize = 0; lane < 4; lane++) {
    const mass = f64(load<f32>(sums + 4 * lane));
    const distance = f64(load<f32>(sums + 4 * lane, 16)) + beyond * mass;
    const to = result + 8 * lane;
    store<f64>(to, load<f64>(to) + side * distance);
    store<f64>(to, load<f64>(to, 8 * SPLINES) + side * mass, 8 * SPLINES);
  }
}

/** Writes 32 doubles: the sum over points of each spline times the payoff, then times the payoff's slope. */
export function projectPayoff(
  strike: f32,
  side: f32,
  basis: usize,
  prices: usize,
  splines: usize,
  links: usize,
  result: usize,
): void {
  memory.fill(result, 0, 16 * SPLINES);
  for (let interval = 0; interval < INTERVALS; interval++) {
    const left = knot(basis, interval);
    const paysAtLeft = side * (left - strike) > 0;
    const paysAtRight = side * (knot(basis, interval + 1) - strike) > 0;
    if (paysAtLeft && paysAtRight) {
      addSums(result + 8 * interval, SUMS + 32 * interval, side, f64(left) - f64(strike));
    } else if (paysAtLeft || paysAtRight) {
      const zero = f32x4.splat(0);
      let masses = zero;
      let distances = zero;
      for (let at = load<usize>(LASTS + 4 * interval); at != NONE; at = load<usize>(links + at)) {
        const distance = f32x4.splat(load<f32>(prices + at) - strike);
        const pays = f32x4.gt(f32x4.mul(f32x4.splat(side), distance), zero);
        const own = v128.and(v128.load(splines + 4 * at), pays);
        masses = f32x4.add(masses, own);
        distances = f32x4.add(distances, f32x4.mul(own, distance));
      }
      v128.store(PAIR, masses);
      v128.store(PAIR, distances, 16);
      addSums(result + 8 * interval, PAIR, side, 0);
    }
  }
}
