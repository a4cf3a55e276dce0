import type { Imitator } from '../episodes/imitator.js';
import type { Fit } from '../episodes/model.js';
import { type Regime, regimesOf } from './regimes.js';

/** An episode's weight halves with every this many newer ones. */
const HALF_LIFE_EPISODES = 10;
/** The share of paths that follow today's episode, once it is as long as a session. */
const RUNNING_SHARE = 0.5;

/** The regimes that paths can be in, two for each episode, oldest first. */
export interface Mixture {
  readonly regimes: readonly Regime[];
  /** The chance of each regime at the first step of a day to come. */
  readonly atOpen: readonly number[];
  /** The same at the next step of today. */
  readonly now: readonly number[];
}

/** Moves the chance of each regime one bar on, in place. */
export function advance(regimes: readonly Regime[], chances: number[]): number[] {
  for (let one = 0; one < chances.length; one += 2) {
    const flow = chances[one] * regimes[one].leaveChance - chances[one + 1] * regimes[one + 1].leaveChance;
    chances[one] -= flow;
    chances[one + 1] += flow;
  }
  return chances;
}

export function meanVariance(regimes: readonly Regime[], chances: readonly number[]): number {
  let variance = 0;
  for (let regime = 0; regime < chances.length; regime++)
    variance += chances[regime] * regimes[regime].variance;
  return variance;
}

export function mixEpisodes({ past, running, today, volatility }: Fit, imitator: Imitator): Mixture {
  const closed = past.episodes.flatMap((episode) => regimesOf(episode, imitator));
  const weights = past.episodes.map((_, index) => 2 ** (index / HALF_LIFE_EPISODES));
  const total = weights.reduce((sum, weight) => sum + weight);
  const atOpen = closed.map(({ chances }, regime) => (chances.first * weights[regime >> 1]) / total);
  const closedNow = today.steps.reduce((chances) => advance(closed, chances), [...atOpen]);
  if (!running) return { regimes: closed, atOpen, now: closedNow };

  const own = regimesOf(running, imitator);
  const share = (RUNNING_SHARE * today.steps.length) / volatility.sessionBars;
  const ownNow = advance(
    own,
    own.map(({ chances }) => chances.newest),
  );
  return {
    regimes: [...closed, ...own],
    atOpen: [...atOpen, 0, 0],
    now: [...closedNow.map((chance) => chance * (1 - share)), ...ownNow.map((chance) => chance * share)],
  };
}
