// One step's regression of the next step's splines on [psi(x), psi(x) dS].
// Unknown 2n is the value's coefficient of spline n and 2n + 1 the hedge's, which makes the matrix banded.
import { INTERVALS, SPLINES } from './basis';

const UNKNOWNS: i32 = 2 * SPLINES;
const BANDWIDTH: i32 = 7;
/** One row of doubles, with a column for each basis payoff. */
export const ROW_BYTES: i32 = 8 * SPLINES;

/** Sums in single precision: by interval for the design, and by interval and next interval for the targets. */
const DESIGN_CELL_BYTES: i32 = 256;
const TARGET_CELL_BYTES: i32 = 128;
const DESIGN_CELLS = memory.data(INTERVALS * DESIGN_CELL_BYTES, 64);
const TARGET_CELLS = memory.data(INTERVALS * 16 * TARGET_CELL_BYTES, 64);

/** The same sums in double precision: the lower triangle of X'X, and X'Y. */
const DESIGN = memory.data(UNKNOWNS * UNKNOWNS * 8, 16);
const TARGETS = memory.data(UNKNOWNS * ROW_BYTES, 16);

/** A pivot below this share of its diagonal is rounding noise from the single-precision sums. */
const PIVOT_FLOOR: f64 = 1e-5;

function design(row: i32, column: i32): usize {
  return DESIGN + 8 * (row * UNKNOWNS + column);
}

/** Adds paths to the single-precision sums. This loop is most of the pricer's time. */
export function accumulate(
  prices: usize,
  intervals: usize,
  splines: usize,
  nextPrices: usize,
  nextIntervals: usize,
  nextSplines: usize,
  count: i32,
): void {
  for (let at: usize = 0; at < usize(count) * 4; at += 4) {
    const move = f32x4.sub(v128.load32_splat(nextPrices + at), v128.load32_splat(prices + at));
    const here = v128.load(splines + 4 * at);
    const next = v128.load(nextSplines + 4 * at);
    const interval = load<usize>(intervals + at);

    const target = TARGET_CELLS + (interval * 16 + load<usize>(nextIntervals + at)) * TARGET_CELL_BYTES;
    let term = f32x4.mul(next, f32x4.shuffle(here, here, 0, 0, 0, 0));
    v128.store(target, f32x4.add(v128.load(target), term));
    v128.store(target, f32x4.add(v128.load(target, 16), f32x4.mul(term, move)), 16);
    term = f32x4.mul(next, f32x4.shuffle(here, here, 1, 1, 1, 1));
    v128.store(target, f32x4.add(v128.load(target, 32), term), 32);
    v128.store(target, f32x4.add(v128.load(target, 48), f32x4.mul(term, move)), 48);
    term = f32x4.mul(next, f32x4.shuffle(here, here, 2, 2, 2, 2));
    v128.store(target, f32x4.add(v128.load(target, 64), term), 64);
    v128.store(target, f32x4.add(v128.load(target, 80), f32x4.mul(term, move)), 80);
    term = f32x4.mul(next, f32x4.shuffle(here, here, 3, 3, 3, 3));
    v128.store(target, f32x4.add(v128.load(target, 96), term), 96);
    v128.store(target, f32x4.add(v128.load(target, 112), f32x4.mul(term, move)), 112);

    // The splines times themselves rotated by 0, 1 and 2 lanes hold all ten distinct products.
    const cell = DESIGN_CELLS + interval * DESIGN_CELL_BYTES;
    const squared = f32x4.mul(move, move);
    term = f32x4.mul(here, here);
    v128.store(cell, f32x4.add(v128.load(cell), term));
    v128.store(cell, f32x4.add(v128.load(cell, 16), f32x4.mul(term, move)), 16);
    v128.store(cell, f32x4.add(v128.load(cell, 32), f32x4.mul(term, squared)), 32);
    term = f32x4.mul(here, f32x4.shuffle(here, here, 1, 2, 3, 0));
    v128.store(cell, f32x4.add(v128.load(cell, 48), term), 48);
    v128.store(cell, f32x4.add(v128.load(cell, 64), f32x4.mul(term, move)), 64);
    v128.store(cell, f32x4.add(v128.load(cell, 80), f32x4.mul(term, squared)), 80);
    term = f32x4.mul(here, f32x4.shuffle(here, here, 2, 3, 0, 1));
    v128.store(cell, f32x4.add(v128.load(cell, 96), term), 96);
    v128.store(cell, f32x4.add(v128.load(cell, 112), f32x4.mul(term, move)), 112);
    v128.store(cell, f32x4.add(v128.load(cell, 128), f32x4.mul(term, squared)), 128);
  }
}

function addToDesign(row: i32, column: i32, sum: usize): void {
  store<f64>(design(row, column), load<f64>(design(row, column)) + f64(load<f32>(sum)));
}

function collectDesign(interval: i32): void {
  for (let product = 0; product < 10; product++) {
    const rotation = product >> 2;
    const lane = product & 3;
    const row = 2 * (interval + max(lane, (lane + rotation) & 3));
    const column = 2 * (interval + min(lane, (lane + rotation) & 3));
    const sums = DESIGN_CELLS + interval * DESIGN_CELL_BYTES + 48 * rotation + 4 * lane;
    addToDesign(row, column, sums);
    addToDesign(row + 1, column, sums + 16);
    if (row != column) addToDesign(row, column + 1, sums + 16);
    addToDesign(row + 1, column + 1, sums + 32);
  }
}

function collectTargets(interval: i32, nextInterval: i32): void {
  const cell = TARGET_CELLS + (interval * 16 + nextInterval) * TARGET_CELL_BYTES;
  if (!v128.any_true(v128.or(v128.load(cell), v128.load(cell, 96)))) return;
  for (let row = 0; row < 8; row++) {
    const sums = cell + 16 * row;
    const to = TARGETS + (2 * interval + row) * ROW_BYTES + 8 * nextInterval;
    v128.store(to, f64x2.add(v128.load(to), f64x2.promote_low_f32x4(v128.load64_zero(sums))));
    v128.store(to, f64x2.add(v128.load(to, 16), f64x2.promote_low_f32x4(v128.load64_zero(sums, 8))), 16);
    v128.store(sums, f32x4.splat(0));
  }
}

/** Moves the single-precision sums into the double-precision ones. */
export function collect(): void {
  for (let interval = 0; interval < INTERVALS; interval++) {
    collectDesign(interval);
    for (let next = 0; next < INTERVALS; next++) collectTargets(interval, next);
  }
  memory.fill(DESIGN_CELLS, 0, INTERVALS * DESIGN_CELL_BYTES);
}

/** Banded Cholesky, in place. The diagonal holds its inverse. */
function factor(): void {
  for (let row = 0; row < UNKNOWNS; row++) {
    const first = max(row - BANDWIDTH, 0);
    for (let column = first; column <= row; column++) {
      const entry = load<f64>(design(row, column));
      let rest = entry;
      for (let k = first; k < column; k++) rest -= load<f64>(design(row, k)) * load<f64>(design(column, k));
      store<f64>(
        design(row, column),
        column < row ? rest * load<f64>(design(column, column)) : 1 / sqrt(max(rest, PIVOT_FLOOR * entry)),
      );
    }
  }
}

/**
 * `row = scale × (row + sign × sum of weights[k] × rows[k])`, for `count` weights that lie `stride` bytes apart.
 * The whole row stays in registers.
 */
function combine(
  row: usize,
  rows: usize,
  weights: usize,
  stride: i32,
  count: i32,
  sign: f64,
  scale: f64,
): void {
  for (let half: usize = 0; half < usize(ROW_BYTES); half += 64) {
    let a = v128.load(row + half);
    let b = v128.load(row + half, 16);
    let c = v128.load(row + half, 32);
    let d = v128.load(row + half, 48);
    for (let k = 0; k < count; k++) {
      const weight = f64x2.splat(sign * load<f64>(weights + k * stride));
      const from = rows + k * ROW_BYTES + half;
      a = f64x2.add(a, f64x2.mul(weight, v128.load(from)));
      b = f64x2.add(b, f64x2.mul(weight, v128.load(from, 16)));
      c = f64x2.add(c, f64x2.mul(weight, v128.load(from, 32)));
      d = f64x2.add(d, f64x2.mul(weight, v128.load(from, 48)));
    }
    const scales = f64x2.splat(scale);
    v128.store(row + half, f64x2.mul(a, scales));
    v128.store(row + half, f64x2.mul(b, scales), 16);
    v128.store(row + half, f64x2.mul(c, scales), 32);
    v128.store(row + half, f64x2.mul(d, scales), 48);
  }
}

/** Solves for all basis payoffs with one factorisation, given their next values, and clears the sums. */
export function solve(nextValues: usize, solution: usize): void {
  factor();
  memory.fill(solution, 0, UNKNOWNS * ROW_BYTES);
  for (let row = 0; row < UNKNOWNS; row++) {
    const to = solution + row * ROW_BYTES;
    const first = max(row - BANDWIDTH, 0);
    combine(to, nextValues, TARGETS + row * ROW_BYTES, 8, SPLINES, 1, 1);
    combine(
      to,
      solution + first * ROW_BYTES,
      design(row, first),
      8,
      row - first,
      -1,
      load<f64>(design(row, row)),
    );
  }
  for (let row = UNKNOWNS - 1; row >= 0; row--) {
    const to = solution + row * ROW_BYTES;
    const below = min(BANDWIDTH, UNKNOWNS - 1 - row);
    combine(to, to + ROW_BYTES, design(row + 1, row), 8 * UNKNOWNS, below, -1, load<f64>(design(row, row)));
  }
  memory.fill(DESIGN, 0, UNKNOWNS * UNKNOWNS * 8);
  memory.fill(TARGETS, 0, UNKNOWNS * ROW_BYTES);
}
