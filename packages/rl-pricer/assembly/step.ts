// One step's regression, for each half of the paths apart.
import { INTERVALS, SITES, SPLINES, knot, locate, site, tabulate, typicalMove } from './basis';
import { mirrorPrices, mirrorWeight, weighSplines } from './mirror';
import { ROW_BYTES, accumulate, collect, solve } from './normal-equations';

/** A step's result: the basis payoffs' value coefficients, then their hedge coefficients, each 16 × 16 floats. */
export const POLICY_BYTES: i32 = 2048;
export const HEDGES_AT: usize = 1024;

/** Single precision sums this many paths well. */
const BLOCK: i32 = 2048;

/**
 * Pseudo-paths, two at each site, step up or down by the typical move. Where real paths are few they keep the
 * regression solvable and the hedge close to the value's slope. They enter no price.
 */
const PSEUDO_PATHS: i32 = 2 * SITES;

const SOLUTION = memory.data(2 * SPLINES * ROW_BYTES, 16);

/** Prices at one step, each with its interval and its four splines. */
@unmanaged
export class Row {
  prices: usize;
  intervals: usize;
  splines: usize;

  /** Takes 24 bytes a path from `room`, and returns what follows. */
  place(room: usize, count: i32): usize {
    const bytes = 4 * ((count + 3) & ~3);
    this.prices = room;
    this.intervals = room + bytes;
    this.splines = room + 2 * bytes;
    return room + 6 * bytes;
  }

  /** Needs `basis` to be tabulated. */
  locate(basis: usize, count: i32): void {
    locate(basis, this.prices, count, this.intervals, this.splines);
  }
}

const ROWS = memory.data(6 * 16, 16);
const PSEUDO_ROOM = memory.data(2 * 24 * PSEUDO_PATHS, 16);

function row(index: i32): Row {
  return changetype<Row>(ROWS + 16 * index);
}

/** The paths at a step. Neighbouring steps take turns with two rows. */
export function pathsAt(step: i32): Row {
  return row(step & 1);
}

const PSEUDO = 2;
const MIRRORED = 4;

/** Starts a backward pass at the last step. `room` is 96 bytes a path, with the paths rounded up to four. */
export function startAt(step: i32, basis: usize, prices: usize, count: i32, room: usize): void {
  row(PSEUDO + 1).place(row(PSEUDO).place(PSEUDO_ROOM, PSEUDO_PATHS), PSEUDO_PATHS);
  row(MIRRORED + 1).place(row(MIRRORED).place(row(1).place(row(0).place(room, count), count), count), count);
  pathsAt(step).prices = prices;
  tabulate(basis);
  pathsAt(step).locate(basis, count);
}

function placePseudoPaths(basis: usize, nextBasis: usize): void {
  const move = typicalMove(basis, nextBasis);
  for (let path = 0; path < PSEUDO_PATHS; path++) {
    const price = site(basis, path >> 1);
    // A step past the end knots would extrapolate a cubic, and the error would grow at every step.
    const size = min(price * move, min(price - knot(nextBasis, 0), knot(nextBasis, INTERVALS) - price));
    store<f32>(row(PSEUDO).prices + 4 * path, price);
    store<f32>(row(PSEUDO + 1).prices + 4 * path, path & 1 ? price + size : price - size);
  }
}

function addPaths(here: Row, next: Row, first: i32, count: i32): void {
  const at: usize = 4 * first;
  accumulate(
    here.prices + at,
    here.intervals + at,
    here.splines + 4 * at,
    next.prices + at,
    next.intervals + at,
    next.splines + 4 * at,
    count,
  );
}

/** Learns a policy from the paths numbered `from` up to `to`. */
function regress(step: i32, from: i32, to: i32, mirrors: bool, nextValues: usize, policy: usize): void {
  for (let first = from; first < to; first += BLOCK) {
    const count = min(BLOCK, to - first);
    addPaths(row(PSEUDO), row(PSEUDO + 1), 0, PSEUDO_PATHS);
    addPaths(pathsAt(step), pathsAt(step + 1), first, count);
    if (mirrors) addPaths(row(MIRRORED), row(MIRRORED + 1), first, count);
    collect();
  }
  solve(nextValues, SOLUTION);
  for (let entry = 0; entry < SPLINES * SPLINES; entry += 2) {
    const solved = SOLUTION + 8 * (entry + (entry & ~(SPLINES - 1)));
    v128.store64_lane(policy + 4 * entry, f32x4.demote_f64x2_zero(v128.load(solved)), 0);
    v128.store64_lane(
      policy + 4 * entry,
      f32x4.demote_f64x2_zero(v128.load(solved, ROW_BYTES)),
      0,
      HEDGES_AT,
    );
  }
}

/** Writes two policies, one from each half of the paths. It follows `startAt` or itself, one step earlier. */
export function regressHalves(
  step: i32,
  basis: usize,
  nextBasis: usize,
  prices: usize,
  count: i32,
  scalesWithSpot: bool,
  nextValues: usize,
  halves: usize,
): void {
  pathsAt(step).prices = prices;
  placePseudoPaths(basis, nextBasis);
  row(PSEUDO + 1).locate(nextBasis, PSEUDO_PATHS);
  const weight: f32 = scalesWithSpot ? mirrorWeight(basis, nextBasis, count) : 0;
  const mirrored = row(MIRRORED);
  const nextMirrored = row(MIRRORED + 1);
  if (weight > 0) {
    const nextPrices = pathsAt(step + 1).prices;
    mirrorPrices(basis, nextBasis, count, prices, nextPrices, mirrored.prices, nextMirrored.prices);
    nextMirrored.locate(nextBasis, count);
    weighSplines(nextMirrored.splines, count, weight);
  }

  tabulate(basis);
  row(PSEUDO).locate(basis, PSEUDO_PATHS);
  pathsAt(step).locate(basis, count);
  if (weight > 0) {
    mirrored.locate(basis, count);
    weighSplines(mirrored.splines, count, weight);
  }
  regress(step, 0, count >> 1, weight > 0, nextValues, halves);
  regress(step, count >> 1, count, weight > 0, nextValues, halves + POLICY_BYTES);
}
