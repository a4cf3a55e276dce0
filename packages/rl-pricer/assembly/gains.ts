// What each basis payoff's hedge has gained on each path: 16 floats a path, so that a row is four vectors.
import { INTERVALS, inverseWidths, leftKnots, powerOf } from './basis';
import { Row } from './step';

/** The hedges as cubics in the position within an interval: a row for each interval and power. */
const CUBICS = memory.data(INTERVALS * 256, 64);

/** `row += sum of weights[k] × rows[k]`, for k from 0 to 3. */
function addRows(row: usize, rows: usize, weights: v128): void {
  const a = f32x4.shuffle(weights, weights, 0, 0, 0, 0);
  const b = f32x4.shuffle(weights, weights, 1, 1, 1, 1);
  const c = f32x4.shuffle(weights, weights, 2, 2, 2, 2);
  const d = f32x4.shuffle(weights, weights, 3, 3, 3, 3);
  inline.always(addBlend(row, rows, a, b, c, d));
}

function addBlend(row: usize, rows: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(row, f32x4.add(v128.load(row), blend(rows, a, b, c, d)));
  v128.store(row, f32x4.add(v128.load(row, 16), blend(rows + 16, a, b, c, d)), 16);
  v128.store(row, f32x4.add(v128.load(row, 32), blend(rows + 32, a, b, c, d)), 32);
  v128.store(row, f32x4.add(v128.load(row, 48), blend(rows + 48, a, b, c, d)), 48);
}

function blend(rows: usize, a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.add(
    f32x4.add(f32x4.mul(a, v128.load(rows)), f32x4.mul(b, v128.load(rows, 64))),
    f32x4.add(f32x4.mul(c, v128.load(rows, 128)), f32x4.mul(d, v128.load(rows, 192))),
  );
}

/**
 * Writes, for each four paths, what hedges of 1, u, u² and u³ gain over a block, where u is the position within the
 * interval. `sums` are those of `joinSteps`, or null for one step. The block's basis must be tabulated.
 */
export function gainByPowers(count: i32, here: Row, nextPrices: usize, sums: usize, byPower: usize): void {
  const prices = here.prices;
  const intervals = here.intervals;
  for (let at: usize = 0; at < usize(count) * 4; at += 16) {
    const price = v128.load(prices + at);
    const perWidth = inline.always(inverseWidths(intervals + at));
    const position = f32x4.mul(f32x4.sub(price, inline.always(leftKnots(intervals + at))), perWidth);
    // The gain of u^k is u^k I₁ + (u^k)′ I₂ + (u^k)″ I₃, and each follows from the one before by the product rule.
    let gain = f32x4.sub(v128.load(nextPrices + at), price);
    let slope = sums ? f32x4.mul(v128.load(sums + 2 * at), perWidth) : f32x4.splat(0);
    const third = sums ? f32x4.mul(v128.load(sums + 2 * at, 16), perWidth) : f32x4.splat(0);
    const bend = f32x4.mul(third, f32x4.add(perWidth, perWidth));
    const to = byPower + 4 * at;
    v128.store(to, gain);
    gain = f32x4.add(f32x4.mul(gain, position), slope);
    v128.store(to, gain, 16);
    slope = f32x4.add(f32x4.mul(slope, position), bend);
    gain = f32x4.add(f32x4.mul(gain, position), slope);
    v128.store(to, gain, 32);
    slope = f32x4.mul(f32x4.add(slope, bend), position);
    v128.store(to, f32x4.add(f32x4.mul(gain, position), slope), 48);
  }
}

/** Adds one block's gains on the paths from `from` up to `to`, given those of `gainByPowers`. */
export function addBlockGains(
  gains: usize,
  hedges: usize,
  intervals: usize,
  byPower: usize,
  from: i32,
  to: i32,
): void {
  memory.fill(CUBICS, 0, INTERVALS * 256);
  for (let row = 0; row < 4 * INTERVALS; row++)
    addRows(CUBICS + 64 * row, hedges + 64 * (row >> 2), powerOf(row >> 2, row & 3));

  for (let at = usize(from) * 4; at < usize(to) * 4; at += 4) {
    const own = byPower + at + 3 * (at & ~15);
    inline.always(
      addBlend(
        gains + 16 * at,
        CUBICS + 256 * load<usize>(intervals + at),
        v128.load32_splat(own),
        v128.load32_splat(own + 16),
        v128.load32_splat(own + 32),
        v128.load32_splat(own + 48),
      ),
    );
  }
}

/** Adds the gains before this segment, at whose start each basis payoff is a portfolio of the earlier ones. */
export function addEarlierGains(gains: usize, earlierGains: usize, values: usize, count: i32): void {
  for (let at: usize = 0; at < usize(count) * 64; at += 64) {
    for (let quarter: usize = 0; quarter < 4; quarter++) {
      inline.always(addRows(gains + at, values + 256 * quarter, v128.load(earlierGains + at + 16 * quarter)));
    }
  }
}
