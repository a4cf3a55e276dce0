// Cubic B-splines in the discounted price. They span 1 and the price itself, so cash and stock are hedged exactly.

export const SPLINES: i32 = 16;
export const INTERVALS: i32 = SPLINES - 3;

/** A step's basis as 16 floats: its 14 knots, its spread, and the typical move that led to it. */
export const BASIS_BYTES: i32 = 64;
const SPREAD_AT: usize = 56;
const MOVE_AT: usize = 60;

/** Knots in standard deviations: close together where most paths and strikes are. */
const KNOT_SCORES = memory.data<f32>([
  -4, -2.8, -1.95, -1.35, -0.9, -0.52, -0.17, 0.17, 0.52, 0.9, 1.35, 1.95, 2.8, 4,
]);
const MIN_SPREAD: f32 = 1e-5;
const MAX_SPREAD: f32 = 2.5;

/** Each interval's four cubics, one vector a power, then its left knot and inverse width. */
const PIECE_BYTES: i32 = 128;
const PIECES = memory.data(INTERVALS * PIECE_BYTES, 16);
const CUBICS = memory.data(64, 16);

function sumLanes(lanes: v128): f32 {
  return (
    f32x4.extract_lane(lanes, 0) +
    f32x4.extract_lane(lanes, 1) +
    (f32x4.extract_lane(lanes, 2) + f32x4.extract_lane(lanes, 3))
  );
}

/** Knot `index`, with the end knots repeated beyond the ends. */
export function knot(basis: usize, index: i32): f32 {
  return load<f32>(basis + 4 * min(max(index, 0), INTERVALS));
}

/** Places that pin down every spline: two an interval, and four in each end interval, which may be very wide. */
export const SITES: i32 = 2 * INTERVALS + 4;

export function site(basis: usize, index: i32): f32 {
  const interval = min(max((index - 2) >> 1, 0), INTERVALS - 1);
  const atEnd = interval == 0 || interval == INTERVALS - 1;
  const rank = interval == 0 ? index : index - 2 - 2 * interval;
  const left = knot(basis, interval);
  return left + ((knot(basis, interval + 1) - left) * (f32(rank) + 0.5)) / (atEnd ? 4 : 2);
}

/** The typical relative move between two steps, kept large enough for single precision to see. */
export function typicalMove(basis: usize, nextBasis: usize): f32 {
  return min<f32>(max<f32>(load<f32>(nextBasis, MOVE_AT), 0.02 * load<f32>(basis, SPREAD_AT)), 0.5);
}

export function pathsCoincide(basis: usize): bool {
  return load<f32>(basis, SPREAD_AT) <= MIN_SPREAD;
}

/** The spread of the paths, in typical moves to the next step. */
export function relativeSpread(basis: usize, nextBasis: usize): f32 {
  return load<f32>(basis, SPREAD_AT) / typicalMove(basis, nextBasis);
}

/**
 * Places knots at the quantiles of a lognormal with the paths' mean and mean absolute deviation, which fat tails
 * disturb little. The ends cover every path and the previous step's range, so nothing is extrapolated.
 */
export function placeKnots(
  basis: usize,
  prices: usize,
  previousBasis: usize,
  previousPrices: usize,
  count: i32,
): void {
  const bytes = usize(count & ~3) * 4;
  const first = v128.load32_splat(prices);
  let lowest = v128.load(prices + 4 * (count - 4));
  let highest = lowest;
  let offsets = f32x4.splat(0);
  let moves = offsets;
  for (let at: usize = 0; at < bytes; at += 16) {
    const price = v128.load(prices + at);
    lowest = f32x4.pmin(lowest, price);
    highest = f32x4.pmax(highest, price);
    offsets = f32x4.add(offsets, f32x4.sub(price, first));
    moves = f32x4.add(moves, f32x4.abs(f32x4.sub(price, v128.load(previousPrices + at))));
  }
  const used = f32(count & ~3);
  const mean = load<f32>(prices) + sumLanes(offsets) / used;
  let deviations = f32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += 16) {
    deviations = f32x4.add(deviations, f32x4.abs(f32x4.sub(v128.load(prices + at), f32x4.splat(mean))));
  }

  // Inverts E|X - mean| / mean = 4 N(spread / 2) - 2 by Polya's approximation of N.
  const half = min<f32>(sumLanes(deviations) / (2 * used * mean), 0.99);
  const spread = min(max(Mathf.sqrt(-2 * Mathf.PI * Mathf.log1p(-half * half)), MIN_SPREAD), MAX_SPREAD);
  for (let index = 0; index <= INTERVALS; index++) {
    store<f32>(
      basis + 4 * index,
      mean * Mathf.exp(spread * (load<f32>(KNOT_SCORES + 4 * index) - spread / 2)),
    );
  }
  store<f32>(basis, spread, SPREAD_AT);
  store<f32>(basis, (1.25 * sumLanes(moves)) / (used * mean), MOVE_AT);

  let low = min(knot(basis, 0), knot(previousBasis, 0));
  let high = max(knot(basis, INTERVALS), knot(previousBasis, INTERVALS));
  v128.store(CUBICS, lowest);
  v128.store(CUBICS, highest, 16);
  for (let lane = 0; lane < 4; lane++) {
    low = min(low, load<f32>(CUBICS + 4 * lane));
    high = max(high, load<f32>(CUBICS + 4 * lane, 16));
  }
  store<f32>(basis, low);
  store<f32>(basis + 4 * INTERVALS, high);
}

/** Now, every path is at 1. With the first knot there, one spline is 1 and the rest are 0: a constant basis. */
export function placeFirstKnots(basis: usize): void {
  for (let index = 0; index <= INTERVALS; index++) store<f32>(basis + 4 * index, 1 + f32(index) * MIN_SPREAD);
  store<f32>(basis, MIN_SPREAD, SPREAD_AT);
  store<f32>(basis, 0, MOVE_AT);
}

/** Cox and de Boor's recursion, run on polynomials in the position within one interval. */
function tabulateInterval(basis: usize, interval: i32): void {
  const left = knot(basis, interval);
  const width = knot(basis, interval + 1) - left;
  const zero = f32x4.splat(0);
  v128.store(CUBICS, f32x4(1, 0, 0, 0));
  for (let degree = 1; degree <= 3; degree++) {
    let carried = zero;
    for (let spline = 0; spline < degree; spline++) {
      const from = knot(basis, interval + spline + 1 - degree);
      const span = knot(basis, interval + spline + 1) - from;
      const lower = v128.load(CUBICS + 16 * spline);
      const rising = f32x4.add(
        f32x4.mul(lower, f32x4.splat((left - from) / span)),
        f32x4.mul(f32x4.shuffle(lower, zero, 4, 0, 1, 2), f32x4.splat(width / span)),
      );
      v128.store(CUBICS + 16 * spline, f32x4.add(carried, f32x4.sub(lower, rising)));
      carried = rising;
    }
    v128.store(CUBICS + 16 * degree, carried);
  }
  const piece = PIECES + interval * PIECE_BYTES;
  for (let entry = 0; entry < 16; entry++) {
    store<f32>(piece + 16 * (entry & 3) + (entry & ~3), load<f32>(CUBICS + 4 * entry));
  }
  store<f32>(piece, left, 64);
  store<f32>(piece, 1 / width, 68);
}

/** Makes `basis` the one that `locate` evaluates. */
export function tabulate(basis: usize): void {
  for (let interval = 0; interval < INTERVALS; interval++) tabulateInterval(basis, interval);
}

/** How many of four knots each price has reached, negated. */
function reached(prices: v128, knots: v128): v128 {
  return i32x4.add(
    i32x4.add(
      f32x4.ge(prices, f32x4.shuffle(knots, knots, 0, 0, 0, 0)),
      f32x4.ge(prices, f32x4.shuffle(knots, knots, 1, 1, 1, 1)),
    ),
    i32x4.add(
      f32x4.ge(prices, f32x4.shuffle(knots, knots, 2, 2, 2, 2)),
      f32x4.ge(prices, f32x4.shuffle(knots, knots, 3, 3, 3, 3)),
    ),
  );
}

function evaluate(price: f32, interval: usize): v128 {
  const piece = interval * PIECE_BYTES;
  const position = f32x4.splat((price - load<f32>(piece, PIECES + 64)) * load<f32>(piece, PIECES + 68));
  let value = v128.load(piece, PIECES + 48);
  value = f32x4.add(f32x4.mul(value, position), v128.load(piece, PIECES + 32));
  value = f32x4.add(f32x4.mul(value, position), v128.load(piece, PIECES + 16));
  return f32x4.add(f32x4.mul(value, position), v128.load(piece, PIECES));
}

/** Writes each price's interval and its four non-zero splines. It takes prices four at a time, so all arrays are padded. */
export function locate(basis: usize, prices: usize, count: i32, intervals: usize, splines: usize): void {
  const bytes = usize(count) * 4;
  const low = v128.load(basis, 4);
  const middle = v128.load(basis, 20);
  const high = v128.load(basis, 36);
  for (let at: usize = 0; at < bytes; at += 16) {
    const price = v128.load(prices + at);
    const outer = i32x4.add(inline.always(reached(price, low)), inline.always(reached(price, high)));
    v128.store(intervals + at, i32x4.neg(i32x4.add(outer, inline.always(reached(price, middle)))));
  }
  for (let at: usize = 0; at < bytes; at += 16) {
    const price = prices + at;
    const interval = intervals + at;
    const to = splines + 4 * at;
    v128.store(to, inline.always(evaluate(load<f32>(price), load<usize>(interval))));
    v128.store(to, inline.always(evaluate(load<f32>(price, 4), load<usize>(interval, 4))), 16);
    v128.store(to, inline.always(evaluate(load<f32>(price, 8), load<usize>(interval, 8))), 32);
    v128.store(to, inline.always(evaluate(load<f32>(price, 12), load<usize>(interval, 12))), 48);
  }
}

/** The coefficients of one power of the position, in an interval's four splines. */
export function powerOf(interval: i32, power: i32): v128 {
  return v128.load(PIECES + interval * PIECE_BYTES + 16 * power);
}

/** The float at `field` of the pieces of four intervals. */
function ofPieces(intervals: usize, field: usize): v128 {
  let lanes = v128.load32_splat(field + load<usize>(intervals) * PIECE_BYTES);
  lanes = v128.load32_lane(field + load<usize>(intervals, 4) * PIECE_BYTES, lanes, 1);
  lanes = v128.load32_lane(field + load<usize>(intervals, 8) * PIECE_BYTES, lanes, 2);
  return v128.load32_lane(field + load<usize>(intervals, 12) * PIECE_BYTES, lanes, 3);
}

export function leftKnots(intervals: usize): v128 {
  return inline.always(ofPieces(intervals, PIECES + 64));
}

export function inverseWidths(intervals: usize): v128 {
  return inline.always(ofPieces(intervals, PIECES + 68));
}
