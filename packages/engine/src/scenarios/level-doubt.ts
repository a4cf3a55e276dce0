import { createRandom, normalQuantile } from '@bellwether/core-math';

/** The standard deviation of the error in a forecast of log volatility: the part that lasts, and each session's own. */
export const LASTING_DOUBT = 0.17;
export const SESSION_DOUBT = 0.17;

/** Lognormal factors with mean 1, from standard normal scores. */
export function levelFactors(scores: Float32Array, doubt: number): Float32Array {
  return scores.map((score) => Math.exp(doubt * (score - doubt / 2)));
}

/**
 * A normal score for each path, one from each stratum in order. This draw is the largest source of noise in a price.
 * The pricer learns from each half of the paths apart, so each half gets a full set of strata.
 */
function drawScores(count: number, seed: number): Float32Array {
  const random = createRandom(seed).split('level');
  const scores = new Float32Array(count);
  const middle = count >> 1;
  for (let path = 0; path < count; path++) {
    // The second half runs backwards, so that neighbours are alike across the middle too.
    const [stratum, strata] = path < middle ? [path, middle] : [count - 1 - path, count - middle];
    scores[path] = normalQuantile((stratum + random.uniform()) / strata);
  }
  return scores;
}

/** The scores are the same at every bar. A process uses one seed and two or three path counts. */
const known = new Map<string, Float32Array>();
const MOST_KNOWN = 4;

export function stratifiedScores(count: number, seed: number): Float32Array {
  const key = `${count} ${seed}`;
  const scores = known.get(key) ?? drawScores(count, seed);
  if (known.size >= MOST_KNOWN) known.clear();
  known.set(key, scores);
  return scores;
}
