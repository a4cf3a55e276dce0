import { predict } from '@bellwether/bdnn';
import { mean } from '@bellwether/core-math';
import type { Vhmn } from '@bellwether/vhmn';
import type { Episode } from '../episodes/episode.js';
import { OUTCOMES, meanSquare, middleOf, outcomesOf, withUnitVariance } from './outcomes.js';

/** An episode in one hidden state. */
export interface Regime {
  /** Price changes with mean 0, rising. Over the whole episode their variance is 1. */
  readonly changes: Float32Array;
  readonly variance: number;
  /** The chance, at each bar, of moving to the other hidden state. */
  readonly leaveChance: number;
  /** The chance that a day starts in this state. */
  readonly startChance: number;
}

/** How an episode's days are simulated. */
export type Imitator = (episode: Episode) => readonly [Regime, Regime];

const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** The network's predictive distribution at the mean decision of each bin that has one. */
function predictByBin({
  network,
  decisions,
  sequences,
}: Episode): Map<number, { mean: number; variance: number }> {
  const bins = Array.from(sequences.observed);
  return new Map(
    [...new Set(bins)].map((bin) => [
      bin,
      predict(network, mean(decisions.filter((_, step) => bins[step] === bin))),
    ]),
  );
}

/** The decision's bin at each quantile, in one hidden state: the visible state is summed out. */
function decisionBins(
  { visibleStates, observations, emission, observation }: Vhmn,
  state: number,
  seen: readonly number[],
): Float64Array {
  const chances = seen.map((bin) => {
    let chance = 0;
    for (let visible = 0; visible < visibleStates; visible++) {
      chance += emission[state * visibleStates + visible] * observation[visible * observations + bin];
    }
    return chance;
  });
  const total = chances.reduce((sum, chance) => sum + chance);
  let index = 0;
  let passed = chances[0];
  return new Float64Array(OUTCOMES).map((_, outcome) => {
    while (passed < middleOf(outcome) * total) passed += chances[++index];
    return seen[index];
  });
}

/** Takes out the drift: left in, a hidden state would replay that day's trend as a sure profit. */
function withoutDrift(changes: Float64Array): Float64Array {
  const drift = mean(changes);
  return changes.map((change) => change - drift).sort();
}

function toRegimes(
  { imitation: { model, smoothed } }: Episode,
  outcomes: readonly Float64Array[],
): [Regime, Regime] {
  const timeInSecond = mean(smoothed.filter((_, at) => at % 2 === 1));
  const variance = (1 - timeInSecond) * meanSquare(outcomes[0]) + timeInSecond * meanSquare(outcomes[1]);
  const regime = (state: number): Regime => {
    const changes = withUnitVariance(outcomes[state], variance);
    return {
      changes,
      variance: meanSquare(changes),
      leaveChance: 1 - model.transition[3 * state],
      startChance: model.initial[state],
    };
  };
  return [regime(0), regime(1)];
}

/**
 * A decision as the hidden state makes them, the network's response to it, and one of the episode's own residuals,
 * which have fatter tails than a normal's. The golden ratio spreads the residuals evenly over the decisions.
 */
function imitateEpisode(episode: Episode): [Regime, Regime] {
  const predictions = predictByBin(episode);
  const predictionAt = (bin: number): { mean: number; variance: number } =>
    predictions.get(bin) ?? { mean: 0, variance: 0 };
  const residuals = episode.changes
    .map((change, step) => {
      const { mean: expected, variance } = predictionAt(episode.sequences.observed[step]);
      return variance > 0 ? (change - expected) / Math.sqrt(variance) : 0;
    })
    .sort();
  const seen = [...predictions.keys()].sort((a, b) => a - b);
  const outcomes = [0, 1].map((state) =>
    decisionBins(episode.imitation.model, state, seen).map((bin, outcome) => {
      const { mean: expected, variance } = predictionAt(bin);
      const residual = residuals[Math.floor(((0.5 + outcome * GOLDEN_RATIO) % 1) * residuals.length)];
      return expected + Math.sqrt(variance) * residual;
    }),
  );
  return toRegimes(episode, outcomes.map(withoutDrift));
}

/** The episode's own changes, drawn afresh at each bar. It uses neither fit, and shows what they add. */
function resampleEpisode({ changes }: Episode): [Regime, Regime] {
  const regime = {
    changes: withUnitVariance(withoutDrift(outcomesOf(changes))),
    variance: 1,
    leaveChance: 0,
    startChance: 0.5,
  };
  return [regime, regime];
}

function memoised(imitator: Imitator): Imitator {
  const known = new WeakMap<Episode, readonly [Regime, Regime]>();
  return (episode) => {
    const regimes = known.get(episode) ?? imitator(episode);
    known.set(episode, regimes);
    return regimes;
  };
}

export const IMITATORS = { imitation: memoised(imitateEpisode), bootstrap: memoised(resampleEpisode) };
