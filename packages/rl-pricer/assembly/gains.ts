// What each basis payoff's hedge has gained on each path: 16 floats a path, so that a row is four vectors.
import { derivativesAt } from './basis';
import { Row } from './step';

/** `row += sum of weights[k] × rows[k]`, for k from 0 to 3. */
function addRows(row: usize, rows: usize, weights: v128): void {
  const a = f32x4.shuffle(weights, weights, 0, 0, 0, 0);
  const b = f32x4.shuffle(weights, weights, 1, 1, 1, 1);
  const c = f32x4.shuffle(weights, weights, 2, 2, 2, 2);
  const d = f32x4.shuffle(weights, weights, 3, 3, 3, 3);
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

/** Adds one block's gains on the paths from `from` up to `to`. `sums` are those of `joinSteps`, or null for one step. */
export function addBlockGains(
  gains: usize,
  hedges: usize,
  here: Row,
  nextPrices: usize,
  sums: usize,
  from: i32,
  to: i32,
): void {
  const prices = here.prices;
  const intervals = here.intervals;
  const splines = here.splines;
  for (let at = usize(from) * 4; at < usize(to) * 4; at += 4) {
    const interval = load<usize>(intervals + at);
    const move = f32x4.sub(v128.load32_splat(nextPrices + at), v128.load32_splat(prices + at));
    let weights = f32x4.mul(v128.load(splines + 4 * at), move);
    if (sums) {
      const own = sums + at + (at & ~15);
      const within = inline.always(
        derivativesAt(load<f32>(prices + at), interval, load<f32>(own), load<f32>(own, 16)),
      );
      weights = f32x4.add(weights, within);
    }
    inline.always(addRows(gains + 16 * at, hedges + 64 * interval, weights));
  }
}

/** Adds the gains before this segment, at whose start each basis payoff is a portfolio of the earlier ones. */
export function addEarlierGains(gains: usize, earlierGains: usize, values: usize, count: i32): void {
  for (let at: usize = 0; at < usize(count) * 64; at += 64) {
    for (let quarter: usize = 0; quarter < 4; quarter++) {
      addRows(gains + at, values + 256 * quarter, v128.load(earlierGains + at + 16 * quarter));
    }
  }
}
