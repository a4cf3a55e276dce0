import { fitNetwork, predictMean, type Posterior, type Trainer } from '@bellwether/bdnn';
import { mean } from '@bellwether/core-math';
import type { MarketImpact } from '@bellwether/rl-pricer';
import { createQuantiser, fitVhmn, type Sequences, type VhmnFit } from '@bellwether/vhmn';
import type { Day } from './days.js';
import { HIDDEN_LAYERS, PAPER, type ReplicationSettings } from './settings.js';

/** A day with the two models that were fitted to it. */
export interface Episode extends Day {
  readonly network: Posterior;
  readonly sequences: Sequences;
  readonly imitation: VhmnFit;
  /** The decision that each observation stands for: the centre of its bin. */
  readonly binDecisions: readonly number[];
}

type Prior = Pick<ReplicationSettings, 'sigma' | 'lambda'>;

export function fitResponse(
  { decisions, changes }: Day,
  { sigma, lambda }: Prior,
  trainer?: Trainer,
): Posterior {
  return fitNetwork(
    { inputs: decisions, targets: changes },
    { hiddenLayers: HIDDEN_LAYERS, noise: sigma, priorPrecision: lambda, standardiseTargets: false, trainer },
  );
}

export function learnEpisode(day: Day, prior: Prior, trainer?: Trainer): Episode {
  const { hiddenStates, bins, concentration } = PAPER;
  const opens = day.bars.map(({ open }) => open);
  const openBins = createQuantiser(opens, bins);
  const decisionBins = createQuantiser(day.decisions, bins);
  const sequences = { visible: opens.map(openBins.bin), observed: day.decisions.map(decisionBins.bin) };
  return {
    ...day,
    network: fitResponse(day, prior, trainer),
    sequences,
    imitation: fitVhmn(sequences, { hiddenStates, visibleStates: bins, observations: bins, concentration }),
    binDecisions: Array.from({ length: bins }, (_, bin) => decisionBins.centre(bin)),
  };
}

/** The mean of the days' networks, as a fraction. Each is held flat outside the decisions that it saw. */
export function responseOf(episodes: readonly Episode[]): Pick<MarketImpact, 'response' | 'flowRange'> {
  const lows = episodes.map(({ decisions }) => Math.min(...decisions));
  const highs = episodes.map(({ decisions }) => Math.max(...decisions));
  return {
    response: (flow) =>
      mean(
        episodes.map(({ network }, i) => predictMean(network, Math.max(lows[i], Math.min(highs[i], flow)))),
      ) / 100,
    flowRange: [Math.min(...lows), Math.max(...highs)],
  };
}
