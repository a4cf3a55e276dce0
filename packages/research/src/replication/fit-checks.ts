import { predict, predictMean, type Posterior } from '@bellwether/bdnn';
import { correlation, mean, variance } from '@bellwether/core-math';
import type { Day } from './days.js';
import { fitResponse, type Episode } from './episodes.js';
import type { ReplicationSettings } from './settings.js';

export interface DaySummary {
  readonly date: string;
  readonly bars: number;
  /** Of decision and price change. */
  readonly correlation: number;
  /** The variance of an imitated step, as a share of a real bar's. */
  readonly varianceShare: number;
  /** The widest gap from the Gauss-Newton fit over the day's decisions, in predictive standard deviations. */
  readonly trainerGap: number;
  readonly networkConverged: boolean;
  readonly imitationConverged: boolean;
}

export function summariseDay(episode: Episode, settings: ReplicationSettings): DaySummary {
  const { date, decisions, changes, network, imitation, sequences, binDecisions } = episode;
  const imitated = Array.from(sequences.observed, (bin) => predictMean(network, binDecisions[bin]));
  return {
    date,
    bars: decisions.length,
    correlation: correlation(decisions, changes),
    varianceShare: variance(changes) > 0 ? variance(imitated) / variance(changes) : 1,
    trainerGap: widestGap(fitResponse(episode, settings), network, decisions),
    networkConverged: network.convergence.converged,
    imitationConverged: imitation.convergence.converged,
  };
}

function score(network: Posterior, decision: number, change: number): number {
  const forecast = predict(network, decision);
  return Math.abs(change - forecast.mean) / Math.sqrt(forecast.variance);
}

export function widestGap(network: Posterior, other: Posterior, decisions: readonly number[]): number {
  return Math.max(...decisions.map((decision) => score(network, decision, predictMean(other, decision))));
}

/** The shares of all bars within 1, 2 and 3 predictive standard deviations, in sample. */
export function coverage(days: readonly Day[], networks: readonly Posterior[]): number[] {
  const scores = days.flatMap(({ decisions, changes }, day) =>
    decisions.map((decision, i) => score(networks[day], decision, changes[i])),
  );
  return [1, 2, 3].map((width) => mean(scores.map((value) => Number(value <= width))));
}
