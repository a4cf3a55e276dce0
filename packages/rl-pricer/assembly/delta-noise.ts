// The two halves of the paths learn a step from the same next values, so half their difference is one draw of the
// sampling error that the step adds. This is what that error does to today's hedge.
import { INTERVALS, SPLINES, knot, pathsCoincide } from './basis';
import { HEDGES_AT, POLICY_BYTES } from './step';

/** The share of a lognormal's paths below each knot. */
const SHARES_BELOW = memory.data<f32>([
  0, 0.003, 0.026, 0.089, 0.184, 0.302, 0.433, 0.567, 0.698, 0.816, 0.911, 0.974, 0.997, 1,
]);

function shareBelow(index: i32): f32 {
  return load<f32>(SHARES_BELOW + 4 * min(max(index, 0), INTERVALS));
}

function halfDifference(entry: usize): v128 {
  return f32x4.mul(f32x4.sub(v128.load(entry), v128.load(entry, POLICY_BYTES)), f32x4.splat(0.5));
}

/** Writes 16 floats: for each basis payoff, the error in its value's mean slope, or now, in its hedge itself. */
export function measureDeltaNoise(basis: usize, halves: usize, noise: usize): void {
  for (let quarter: usize = 0; quarter < 64; quarter += 16) {
    let sum = f32x4.splat(0);
    if (pathsCoincide(basis)) sum = halfDifference(halves + HEDGES_AT + quarter);
    else {
      for (let spline = 1; spline < SPLINES; spline++) {
        const density =
          (shareBelow(spline) - shareBelow(spline - 3)) / (knot(basis, spline) - knot(basis, spline - 3));
        const entry = halves + 64 * spline + quarter;
        const rise = f32x4.sub(halfDifference(entry), halfDifference(entry - 64));
        sum = f32x4.add(sum, f32x4.mul(rise, f32x4.splat(density)));
      }
    }
    v128.store(noise + quarter, sum);
  }
}
