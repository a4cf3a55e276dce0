import { createRandom, memoise, normalQuantile } from '@bellwether/core-math';

/** Lognormal factors on volatility, from standard normal scores. Their mean square is 1, so mean variance is kept. */
export function volFactors(scores: Float32Array, volOfVol: number): Float32Array {
  return scores.map((score) => Math.exp(volOfVol * (score - volOfVol)));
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

const KEPT = 8;
// No bar changes the draw.
const kept = memoise((count: number) => memoise((seed: number) => drawScores(count, seed), KEPT), KEPT);

export function stratifiedScores(count: number, seed: number): Float32Array {
  return kept(count)(seed);
}
