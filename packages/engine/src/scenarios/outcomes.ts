import { normalQuantile } from '@bellwether/core-math';

/** A distribution is held as this many equally likely outcomes. The kernel picks one with 8 random bits. */
export const OUTCOMES = 256;

/** Below this a variance of log returns is rounding error. */
const NO_VARIANCE = 1e-20;

export const middleOf = (outcome: number): number => (outcome + 0.5) / OUTCOMES;

export function meanSquare(values: Float32Array | Float64Array): number {
  let sum = 0;
  for (const value of values) sum += value ** 2;
  return sum / values.length;
}

/** A sample's quantiles. */
export function outcomesOf(sample: ArrayLike<number>): Float64Array {
  const sorted = new Float64Array(sample).sort();
  return new Float64Array(OUTCOMES).map(
    (_, outcome) => sorted[Math.floor(middleOf(outcome) * sorted.length)],
  );
}

/** Divides by a standard deviation. A price that stood still has no shape to lend, so that gives a normal's. */
export function withUnitVariance(outcomes: Float64Array, variance = meanSquare(outcomes)): Float32Array {
  return variance > NO_VARIANCE
    ? new Float32Array(outcomes.map((outcome) => outcome / Math.sqrt(variance)))
    : NORMAL_OUTCOMES;
}

export const NORMAL_OUTCOMES: Float32Array = withUnitVariance(
  new Float64Array(OUTCOMES).map((_, outcome) => normalQuantile(middleOf(outcome))),
);

/** Student's t with four degrees of freedom, whose quantile has a closed form. Nights and events have tails like its. */
export const FAT_OUTCOMES: Float32Array = withUnitVariance(
  new Float64Array(OUTCOMES).map((_, outcome) => {
    const chance = middleOf(outcome);
    const root = Math.sqrt(4 * chance * (1 - chance));
    return Math.sign(chance - 0.5) * Math.sqrt(Math.cos(Math.acos(root) / 3) / root - 1);
  }),
);
