// The backward pass over one segment, for 16 basis payoffs at once: payoff n is spline n at its end.
import { BASIS_BYTES, SPLINES, pathsCoincide, placeKnots } from './basis';
import { joinSteps } from './blocks';
import { measureDeltaNoise } from './delta-noise';
import { addBlockGains, addEarlierGains, gainByPowers } from './gains';
import { coverFirstImages } from './mirror';
import { ROW_BYTES } from './normal-equations';
import { HEDGES_AT, POLICY_BYTES, pathsAt, regressHalves, startAt } from './step';

/** The basis payoffs' values at the next step, as doubles. */
const VALUES = memory.data(SPLINES * ROW_BYTES, 16);
const HALVES = memory.data(2 * POLICY_BYTES, 16);

function resetValues(): void {
  memory.fill(VALUES, 0, SPLINES * ROW_BYTES);
  for (let payoff = 0; payoff < SPLINES; payoff++) store<f64>(VALUES + payoff * (ROW_BYTES + 8), 1);
}

/** The policy kept is the mean of the two halves', and its values are the next step's targets. */
function averageHalves(policy: usize): void {
  for (let at = 0; at < POLICY_BYTES; at += 16) {
    const sum = f32x4.add(v128.load(HALVES + at), v128.load(HALVES + at, POLICY_BYTES));
    v128.store(policy + at, f32x4.mul(sum, f32x4.splat(0.5)));
  }
  for (let entry = 0; entry < SPLINES * SPLINES; entry += 2) {
    v128.store(VALUES + 8 * entry, f64x2.promote_low_f32x4(v128.load64_zero(policy + 4 * entry)));
  }
}

/**
 * Reads `lengths` (the steps in each block), `paths` (a row for the start and for each step), the first of `bases`, and
 * `earlierGains`, if any. Writes the other bases, a policy and 16 floats of `deltaNoise` a block, and the gains to the
 * segment's end. It leaves the ends of the blocks in the first rows of `paths`, and works in `sums`, two padded rows a block.
 */
export function learnSegment(
  count: i32,
  blocks: i32,
  scalesWithSpot: bool,
  lengths: usize,
  paths: usize,
  sums: usize,
  bases: usize,
  policies: usize,
  deltaNoise: usize,
  earlierGains: usize,
  gains: usize,
  room: usize,
): void {
  const rowBytes = 4 * count;
  const sumsBytes = usize((count + 3) & ~3) * 8;
  for (let block = 0, step = 1; block < blocks; block++) {
    const steps = i32(load<f32>(lengths + 4 * block));
    const start = paths + block * rowBytes;
    const rows = paths + step * rowBytes;
    if (steps > 1) joinSteps(count, steps, start, rows, start + rowBytes, sums + usize(block) * sumsBytes);
    else if (step > block + 1) memory.copy(start + rowBytes, rows, rowBytes);
    step += steps;

    const basis = bases + block * BASIS_BYTES;
    placeKnots(basis + BASIS_BYTES, start + rowBytes, basis, start, count);
    if (scalesWithSpot && pathsCoincide(basis)) coverFirstImages(basis, basis + BASIS_BYTES);
  }
  memory.fill(gains, 0, 16 * rowBytes);
  resetValues();
  startAt(blocks, bases + blocks * BASIS_BYTES, paths + blocks * rowBytes, count, room);

  for (let block = blocks - 1; block >= 0; block--) {
    const basis = bases + block * BASIS_BYTES;
    const prices = paths + block * rowBytes;
    const isOneStep = load<f32>(lengths + 4 * block) == 1;
    regressHalves(
      block,
      basis,
      basis + BASIS_BYTES,
      prices,
      count,
      scalesWithSpot && isOneStep,
      VALUES,
      HALVES,
    );
    // The next block's splines have served, so their room is free.
    const byPower = pathsAt(block + 1).splines;
    const here = pathsAt(block);
    gainByPowers(count, here, prices + rowBytes, isOneStep ? 0 : sums + usize(block) * sumsBytes, byPower);
    // Each half is hedged as the other taught. A hedge fitted to the very moves that it is tried on would profit
    // from them, and the price would come out low.
    addBlockGains(gains, HALVES + POLICY_BYTES + HEDGES_AT, here.intervals, byPower, 0, count >> 1);
    addBlockGains(gains, HALVES + HEDGES_AT, here.intervals, byPower, count >> 1, count);
    measureDeltaNoise(basis, HALVES, deltaNoise + 64 * block);
    averageHalves(policies + block * POLICY_BYTES);
  }
  if (earlierGains) addEarlierGains(gains, earlierGains, policies, count);
}

/** Regresses across any number of steps at once, and writes the policy that each half of the paths teaches alone. */
export function learnTransition(
  count: i32,
  basis: usize,
  nextBasis: usize,
  prices: usize,
  nextPrices: usize,
  halves: usize,
  room: usize,
): void {
  resetValues();
  startAt(1, nextBasis, nextPrices, count, room);
  regressHalves(0, basis, nextBasis, prices, count, false, VALUES, halves);
}
