// The backward pass over one segment, for 16 basis payoffs at once: payoff n is spline n at its end.
import {
  BASIS_BYTES,
  INTERVALS,
  SITES,
  SPLINES,
  knot,
  locate,
  placeKnots,
  site,
  tabulate,
  typicalMove,
} from './basis';
import { addEarlierGains, addStepGains } from './gains';
import { ROW_BYTES, accumulate, collect, solve } from './normal-equations';

/** A step's result: the basis payoffs' value coefficients, then their hedge coefficients, each 16 × 16 floats. */
const POLICY_BYTES: i32 = 2048;
const HEDGES_AT: usize = 1024;

/** Single precision sums this many paths well. */
const BLOCK: i32 = 2048;

/**
 * Pseudo-paths, two at each site, step up or down by the typical move. Where real paths are few
 * they keep the regression solvable and the hedge close to the value's slope. They enter no price.
 */
const PSEUDO_PATHS: i32 = 2 * SITES;
const MOVED: usize = 4 * PSEUDO_PATHS;
const PSEUDO_PRICES = memory.data(2 * 4 * PSEUDO_PATHS, 16);
const PSEUDO_INTERVALS = memory.data(2 * 4 * PSEUDO_PATHS, 16);
const PSEUDO_SPLINES = memory.data(2 * 16 * PSEUDO_PATHS, 16);

const VALUES = memory.data(SPLINES * ROW_BYTES, 16);
const SOLUTION = memory.data(2 * SPLINES * ROW_BYTES, 16);
const HALVES = memory.data(2 * POLICY_BYTES, 16);

/** One step's prices, with their intervals and splines, and the same at the next step. */
let prices: usize, intervals: usize, splines: usize;
let nextPrices: usize, nextIntervals: usize, nextSplines: usize;

/** Leaves `basis` tabulated, and needs `nextBasis` to be so. */
function placePseudoPaths(basis: usize, nextBasis: usize): void {
  const move = typicalMove(basis, nextBasis);
  for (let path = 0; path < PSEUDO_PATHS; path++) {
    const price = site(basis, path >> 1);
    // A step past the end knots would extrapolate a cubic, and the error would grow at every step.
    const size = min(price * move, min(price - knot(nextBasis, 0), knot(nextBasis, INTERVALS) - price));
    store<f32>(PSEUDO_PRICES + 4 * path, price);
    store<f32>(PSEUDO_PRICES + 4 * path, path & 1 ? price + size : price - size, MOVED);
  }
  locate(
    nextBasis,
    PSEUDO_PRICES + MOVED,
    PSEUDO_PATHS,
    PSEUDO_INTERVALS + MOVED,
    PSEUDO_SPLINES + 4 * MOVED,
  );
  tabulate(basis);
  locate(basis, PSEUDO_PRICES, PSEUDO_PATHS, PSEUDO_INTERVALS, PSEUDO_SPLINES);
}

/** Learns a policy from the paths numbered `from` up to `to`. */
function regress(from: i32, to: i32, policy: usize): void {
  for (let first = from; first < to; first += BLOCK) {
    const at: usize = 4 * first;
    accumulate(
      PSEUDO_PRICES,
      PSEUDO_INTERVALS,
      PSEUDO_SPLINES,
      PSEUDO_PRICES + MOVED,
      PSEUDO_INTERVALS + MOVED,
      PSEUDO_SPLINES + 4 * MOVED,
      PSEUDO_PATHS,
    );
    accumulate(
      prices + at,
      intervals + at,
      splines + 4 * at,
      nextPrices + at,
      nextIntervals + at,
      nextSplines + 4 * at,
      min(BLOCK, to - first),
    );
    collect();
  }
  solve(VALUES, SOLUTION);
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

function follow(from: i32, to: i32, policy: usize, gains: usize): void {
  const at: usize = 4 * from;
  addStepGains(
    gains + 16 * at,
    policy + HEDGES_AT,
    prices + at,
    nextPrices + at,
    intervals + at,
    splines + 4 * at,
    to - from,
  );
}

/**
 * Each half of the paths is hedged as the other half taught. A hedge fitted to the very moves that it is tried on
 * would profit from them, and the price would come out low. The policy kept is the mean of the two.
 */
function learnStep(count: i32, policy: usize, gains: usize): void {
  const middle = count >> 1;
  regress(0, middle, HALVES);
  regress(middle, count, HALVES + POLICY_BYTES);
  follow(0, middle, HALVES + POLICY_BYTES, gains);
  follow(middle, count, HALVES, gains);

  for (let at = 0; at < POLICY_BYTES; at += 16) {
    const sum = f32x4.add(v128.load(HALVES + at), v128.load(HALVES + at, POLICY_BYTES));
    v128.store(policy + at, f32x4.mul(sum, f32x4.splat(0.5)));
  }
  for (let entry = 0; entry < SPLINES * SPLINES; entry += 2) {
    v128.store(VALUES + 8 * entry, f64x2.promote_low_f32x4(v128.load64_zero(policy + 4 * entry)));
  }
}

/**
 * Reads `paths` (steps + 1 rows), the first of `bases`, and `earlierGains`. Writes the other bases, a policy a step,
 * and the gains to the segment's end. The last four arguments are room for two steps' intervals and splines.
 */
export function learnSegment(
  count: i32,
  steps: i32,
  paths: usize,
  bases: usize,
  policies: usize,
  earlierGains: usize,
  gains: usize,
  evenIntervals: usize,
  evenSplines: usize,
  oddIntervals: usize,
  oddSplines: usize,
): void {
  const rowBytes = 4 * count;
  for (let step = 1; step <= steps; step++) {
    const basis = bases + step * BASIS_BYTES;
    placeKnots(basis, paths + step * rowBytes, basis - BASIS_BYTES, paths + (step - 1) * rowBytes, count);
  }
  memory.fill(gains, 0, 16 * rowBytes);
  memory.fill(VALUES, 0, SPLINES * ROW_BYTES);
  for (let payoff = 0; payoff < SPLINES; payoff++) store<f64>(VALUES + payoff * (ROW_BYTES + 8), 1);

  for (let step = steps; step >= 0; step--) {
    const basis = bases + step * BASIS_BYTES;
    nextPrices = prices;
    nextIntervals = intervals;
    nextSplines = splines;
    prices = paths + step * rowBytes;
    intervals = step & 1 ? oddIntervals : evenIntervals;
    splines = step & 1 ? oddSplines : evenSplines;

    if (step == steps) tabulate(basis);
    else placePseudoPaths(basis, basis + BASIS_BYTES);
    locate(basis, prices, count, intervals, splines);
    if (step < steps) learnStep(count, policies + step * POLICY_BYTES, gains);
  }
  addEarlierGains(gains, earlierGains, policies, count);
}
