import type { Volatility } from '../volatility/volatility.js';
import { winsorise } from '../volatility/winsorise.js';
import {
  FAT_OUTCOMES,
  NORMAL_OUTCOMES,
  OUTCOMES,
  meanSquare,
  outcomesOf,
  withUnitVariance,
} from './outcomes.js';

/**
 * The shape of a night, with variance 1. Each past night is drawn as often up as down, which leaves no drift. Tails take
 * long to learn, so the pooled shape weighs as much as 128 of them.
 */
export function nightOutcomes({ nights, clustering }: Volatility): Float32Array {
  const pooled = FAT_OUTCOMES.map((fat, at) => clustering * fat + (1 - clustering) * NORMAL_OUTCOMES[at]);
  const sizes = winsorise(nights);
  const deviation = Math.sqrt(meanSquare(sizes));
  const own = deviation > 0 ? Array.from(sizes).flatMap((size) => [size / deviation, -size / deviation]) : [];
  return withUnitVariance(symmetric(outcomesOf([...pooled, ...own])));
}

/** Quantiles of a symmetric sample are so only up to rounding. */
function symmetric(outcomes: Float64Array): Float64Array {
  return outcomes.map((outcome, at) => (outcome - outcomes[OUTCOMES - 1 - at]) / 2);
}
