// The backward pass over one segment, for 16 basis payoffs at once: payoff n is spline n at its end.
import { BASIS_BYTES, SPLINES, pathsCoincide, placeKnots } from './basis';
import { measureDeltaNoise } from './delta-noise';
import { addEarlierGains, addStepGains } from './gains';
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

function follow(step: i32, from: i32, to: i32, policy: usize, gains: usize): void {
  const at: usize = 4 * from;
  const here = pathsAt(step);
  addStepGains(
    gains + 16 * at,
    policy + HEDGES_AT,
    here.prices + at,
    pathsAt(step + 1).prices + at,
    here.intervals + at,
    here.splines + 4 * at,
    to - from,
  );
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
 * Reads `paths` (steps + 1 rows), the first of `bases`, and `earlierGains`. Writes the other bases, a policy and
 * 16 floats of `deltaNoise` a step, and the gains to the segment's end.
 */
export function learnSegment(
  count: i32,
  steps: i32,
  scalesWithSpot: bool,
  paths: usize,
  bases: usize,
  policies: usize,
  deltaNoise: usize,
  earlierGains: usize,
  gains: usize,
  room: usize,
): void {
  const rowBytes = 4 * count;
  for (let step = 1; step <= steps; step++) {
    const basis = bases + step * BASIS_BYTES;
    placeKnots(basis, paths + step * rowBytes, basis - BASIS_BYTES, paths + (step - 1) * rowBytes, count);
    if (scalesWithSpot && pathsCoincide(basis - BASIS_BYTES)) coverFirstImages(basis - BASIS_BYTES, basis);
  }
  memory.fill(gains, 0, 16 * rowBytes);
  resetValues();
  startAt(steps, bases + steps * BASIS_BYTES, paths + steps * rowBytes, count, room);

  for (let step = steps - 1; step >= 0; step--) {
    const basis = bases + step * BASIS_BYTES;
    const prices = paths + step * rowBytes;
    regressHalves(step, basis, basis + BASIS_BYTES, prices, count, scalesWithSpot, VALUES, HALVES);
    // Each half is hedged as the other taught. A hedge fitted to the very moves that it is tried on would profit
    // from them, and the price would come out low.
    follow(step, 0, count >> 1, HALVES + POLICY_BYTES, gains);
    follow(step, count >> 1, count, HALVES, gains);
    measureDeltaNoise(basis, HALVES, deltaNoise + 64 * step);
    averageHalves(policies + step * POLICY_BYTES);
  }
  addEarlierGains(gains, earlierGains, policies, count);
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
