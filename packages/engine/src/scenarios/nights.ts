import { mean } from '@bellwether/core-math';
import { type Volatility, clamp, leverageOf, persistence, winsorise } from '@bellwether/forecast';
import { FAT_OUTCOMES, NORMAL_OUTCOMES, meanSquare, outcomesOf, withUnitVariance } from './outcomes.js';

/** Outcomes are skewed less beyond this many deviations, and by at most this much, so that they stay in order. */
const SKEWED_WITHIN = 2.5;
const MAX_SKEWNESS = 1;

/** What the leverage effect would give a night, were it traded as so many bars of the same total variance. */
function nightSkewness(volatility: Volatility): number {
  const { nightBars, sessionBars } = volatility;
  const { fast, slow } = leverageOf(volatility);
  let skewness = 0;
  for (let lag = 1; lag < nightBars; lag++) {
    const kept = persistence(sessionBars, lag - 1);
    skewness -=
      (6 * (1 - lag / nightBars) * (fast * kept.fast + slow * kept.slow)) /
      Math.sqrt(sessionBars * nightBars);
  }
  return clamp(skewness, MAX_SKEWNESS);
}

/**
 * The shape of a night, with mean 0 and variance 1. Past nights lend their sizes but not their signs, which a hundred
 * nights cannot tell from chance. Tails take long to learn, so the pooled shape weighs as much as 128 of them.
 */
export function nightOutcomes(volatility: Volatility): Float32Array {
  const { nights, clustering } = volatility;
  const pooled = FAT_OUTCOMES.map((fat, at) => clustering * fat + (1 - clustering) * NORMAL_OUTCOMES[at]);
  const sizes = winsorise(nights);
  const deviation = Math.sqrt(meanSquare(sizes));
  const own = deviation > 0 ? Array.from(sizes).flatMap((size) => [size / deviation, -size / deviation]) : [];
  // The Cornish-Fisher expansion.
  const tilt = nightSkewness(volatility) / 6;
  const skewed = outcomesOf([...pooled, ...own]).map(
    (outcome) => outcome * (1 + tilt * clamp(outcome, SKEWED_WITHIN)),
  );
  const drift = mean(skewed);
  return withUnitVariance(skewed.map((outcome) => outcome - drift));
}
