import { extend } from '@bellwether/core-math';
import { ForwardBackward } from './forward-backward.js';
import { scoreObservations } from './inference.js';
import type { Sizes, Vhmn } from './model.js';
import { normaliseInto } from './rows.js';

export interface VhmnFit {
  readonly model: Vhmn;
  /** P(hidden state at t | steps up to t) under `model`, at `t * hiddenStates + state`. */
  readonly filtered: Float64Array;
  /** P(hidden state at t | all steps), laid out likewise. */
  readonly smoothed: Float64Array;
  readonly convergence: {
    /** False if the iterations ran out first. */
    readonly converged: boolean;
    readonly iterations: number;
    /** log P(S, O) at the start and after each iteration. It never falls. */
    readonly logLikelihoods: readonly number[];
  };
}

/** C is counted, so it needs no start. */
export type Start = Omit<Vhmn, 'observation'>;

export interface StoppingRule {
  readonly maxIterations: number;
  /** The gain in log-likelihood per iteration that counts as none. */
  readonly tolerance: number;
}

/** Hidden states that gain less log-likelihood than this over having none have not yet told themselves apart. */
const SADDLE_MARGIN = 0.01;

/** The paper's steps 2 to 4. `start` is taken over and changed. */
export function baumWelch(
  start: Start,
  { visible, observed }: { visible: Int32Array; observed: Int32Array },
  { maxIterations, tolerance }: StoppingRule,
): VhmnFit {
  const model = extend(start, { observation: countObservations(start, visible, observed) });
  const observationScore = scoreObservations(model, visible, observed);
  const saddle = saddleScore(model, visible) + observationScore;
  const pass = new ForwardBackward(model, visible);
  const emissionCounts = new Float64Array(model.emission.length);
  const logLikelihoods: number[] = [];

  for (let iterations = 0; ; iterations++) {
    logLikelihoods.push(pass.forward() + observationScore);
    pass.backward();
    const converged =
      logLikelihoods[iterations] > saddle + SADDLE_MARGIN && hasSettled(logLikelihoods, tolerance);
    if (converged || iterations >= maxIterations) {
      const { filtered, smoothed } = pass;
      return { model, filtered, smoothed, convergence: { converged, iterations, logLikelihoods } };
    }
    normaliseInto(model.initial, pass.smoothed.subarray(0, model.hiddenStates), model.hiddenStates);
    normaliseInto(model.transition, pass.moves, model.hiddenStates);
    countEmissions(emissionCounts, model, visible, pass.smoothed);
    normaliseInto(model.emission, emissionCounts, model.visibleStates);
  }
}

/** Writes the expected number of times that each hidden state emitted each visible state. */
export function countEmissions(
  counts: Float64Array,
  { hiddenStates, visibleStates }: Sizes,
  visible: Int32Array,
  smoothed: Float64Array,
): void {
  counts.fill(0);
  for (let t = 0; t < visible.length; t++) {
    for (let j = 0; j < hiddenStates; j++)
      counts[j * visibleStates + visible[t]] += smoothed[t * hiddenStates + j];
  }
}

/** C = count(s = k, o = l) / count(s = k), which needs no iteration. An unseen visible state takes the overall shares. */
function countObservations(
  { visibleStates, observations }: Sizes,
  visible: Int32Array,
  observed: Int32Array,
): Float64Array {
  const counts = new Float64Array(visibleStates * observations);
  const overall = new Float64Array(observations);
  for (let t = 0; t < visible.length; t++) {
    counts[visible[t] * observations + observed[t]]++;
    overall[observed[t]] += 1 / visible.length;
  }
  for (let k = 0; k < visibleStates; k++) if (!visible.includes(k)) counts.set(overall, k * observations);
  normaliseInto(counts, counts, observations);
  return counts;
}

/**
 * log P(S) when all hidden states are alike. A near-uniform start lands there in one iteration and then creeps
 * for dozens, which looks like convergence. With one hidden or one visible state it is the true maximum instead.
 */
function saddleScore({ hiddenStates, visibleStates }: Sizes, visible: Int32Array): number {
  const counts = new Int32Array(visibleStates);
  for (const state of visible) counts[state]++;
  const score = counts.reduce(
    (sum, count) => (count > 0 ? sum + count * Math.log(count / visible.length) : sum),
    0,
  );
  return hiddenStates === 1 || score === 0 ? -Infinity : score;
}

/** Two small gains running, and the later no larger: a gain that grows is the start of a climb. */
function hasSettled(logLikelihoods: readonly number[], tolerance: number): boolean {
  const last = logLikelihoods.length - 1;
  if (last < 2) return false;
  const gain = logLikelihoods[last] - logLikelihoods[last - 1];
  const earlierGain = logLikelihoods[last - 1] - logLikelihoods[last - 2];
  return earlierGain < tolerance && gain <= Math.max(earlierGain, 0);
}
