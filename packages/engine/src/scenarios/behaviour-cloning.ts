import { predict } from '@bellwether/bdnn';
import { mean } from '@bellwether/core-math';
import type { Vhmn } from '@bellwether/vhmn';
import type { Episode } from '../episodes/episode.js';
import type { HiddenState, Imitation } from '../episodes/imitator.js';
import { OUTCOMES, middleOf } from './outcomes.js';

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

/** Each bin draws from the residuals of at least this many steps. */
const NEIGHBOURS = 12;

type Predictions = ReturnType<typeof predictByBin>;

/**
 * For each bin, the standardised residuals of the steps with the nearest decisions, rising. They depend on the
 * decision: it has its change's sign, so residuals are skewed away from 0, and larger with it. One pool for all bins
 * would lose the tails, and leave normal bars with a kurtosis of 2.2.
 */
function residualsByBin(
  { changes, decisions, sequences }: Episode,
  predictions: Predictions,
): Map<number, Float64Array> {
  const steps = Array.from(changes, (change, step) => {
    const bin = sequences.observed[step];
    const { mean: expected = 0, variance = 0 } = predictions.get(bin) ?? {};
    return {
      bin,
      decision: decisions[step],
      residual: variance > 0 ? (change - expected) / Math.sqrt(variance) : 0,
    };
  }).sort((a, b) => a.decision - b.decision);
  return new Map(
    [...predictions.keys()].map((bin) => {
      const first = steps.findIndex((step) => step.bin === bin);
      const last = steps.findLastIndex((step) => step.bin === bin);
      const reach = Math.max(Math.ceil((NEIGHBOURS - (last + 1 - first)) / 2), 0);
      const near = steps.slice(Math.max(first - reach, 0), last + 1 + reach);
      return [bin, Float64Array.from(near, ({ residual }) => residual).sort()];
    }),
  );
}

/**
 * A decision as the hidden state makes them, the network's response to it, and one of the episode's own residuals,
 * which have fatter tails than a normal's. The golden ratio spreads the residuals evenly over the decisions.
 */
export function behaviourCloning(episode: Episode): Imitation {
  const predictions = predictByBin(episode);
  const residualsOf = residualsByBin(episode, predictions);
  const seen = [...predictions.keys()].sort((a, b) => a - b);
  const { model, smoothed, filtered } = episode.vhmn;
  const timeInSecond = mean(smoothed.filter((_, at) => at % 2 === 1));
  const hiddenState = (state: number): HiddenState => ({
    changes: decisionBins(model, state, seen).map((bin, outcome) => {
      const { mean: expected = 0, variance = 0 } = predictions.get(bin) ?? {};
      const residuals = residualsOf.get(bin) ?? [0];
      const residual = residuals[Math.floor(((0.5 + outcome * GOLDEN_RATIO) % 1) * residuals.length)];
      return expected + Math.sqrt(variance) * residual;
    }),
    leaveChance: 1 - model.transition[3 * state],
    chances: {
      first: model.initial[state],
      mean: state === 1 ? timeInSecond : 1 - timeInSecond,
      newest: filtered[filtered.length - 2 + state],
    },
  });
  return { states: [hiddenState(0), hiddenState(1)] };
}
