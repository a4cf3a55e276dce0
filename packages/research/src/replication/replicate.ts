import type { Posterior, Trainer } from '@bellwether/bdnn';
import { InputError, mean, variance } from '@bellwether/core-math';
import { type Bar, type Calendar, messagesAt } from '@bellwether/market';
import { runRecursion, type Recursion, type RecursionOptions } from '@bellwether/rl-pricer';
import { daysBetween } from './days.js';
import { coverage, summariseDay } from './fit-checks.js';
import { fitResponse, learnEpisode, responseOf, type Episode } from './episodes.js';
import { PAPER, type ReplicationSettings } from './settings.js';
import { simulate, type Simulation } from './simulate.js';
import type { ReplicationSummary, Spread } from './summary.js';
import { diagnosticsOf } from './diagnostics.js';

/** The summary, with what the report draws. Paths and recursion are those of `settings.seed`. */
export interface Replication {
  readonly summary: ReplicationSummary;
  readonly episodes: readonly Episode[];
  readonly tightNetworks: readonly Posterior[];
  readonly simulation: Simulation;
  readonly recursion: Recursion;
}

/** Paths × steps. Each takes about 150 bytes at the peak. */
const MAX_PRICES = 5_000_000;

/** The paper's experiment. It is in-sample: it trains on the very sessions that it prices over. */
export function replicate(
  { symbol, calendar, bars }: { symbol: string; calendar: Calendar; bars: readonly Bar[] },
  settings: ReplicationSettings,
  trainer: Trainer,
): Replication {
  const days = daysBetween(bars, calendar, settings.from, settings.to);
  const steps = days.reduce((sum, day) => sum + day.bars.length, 0);
  if (steps * settings.paths > MAX_PRICES) {
    throw new InputError(
      `${settings.paths} paths of ${steps} steps are over the limit of ${MAX_PRICES} prices: use fewer paths or sessions`,
    );
  }
  const episodes = days.map((day) => learnEpisode(day, settings, trainer));
  const tightNetworks = days.map((day) => fitResponse(day, PAPER.tight));
  const { simulation, recursion, prices } = priceOverSeeds(episodes, settings);
  const { sigma, lambda } = settings;
  const findings = {
    symbol,
    spot: simulation.prices[0],
    steps,
    ...prices,
    coverage: [
      {
        sigma,
        lambda,
        within: coverage(
          days,
          episodes.map(({ network }) => network),
        ),
      },
      { ...PAPER.tight, within: coverage(days, tightNetworks) },
    ],
    days: episodes.map((episode) => summariseDay(episode, settings)),
    trainer: { name: trainer.name, backend: trainer.backend },
    settings,
  };
  const diagnostics = diagnosticsOf(findings, simulation);
  return {
    summary: { ...findings, diagnostics, warnings: messagesAt('warning', diagnostics) },
    episodes,
    tightNetworks,
    simulation,
    recursion,
  };
}

type Prices = Pick<
  ReplicationSummary,
  'price' | 'pricePooled' | 'delta' | 'deltaPooled' | 'spread' | 'impact'
>;

function priceOverSeeds(
  episodes: readonly Episode[],
  settings: ReplicationSettings,
): { simulation: Simulation; recursion: Recursion; prices: Prices } {
  const { paths, seed, seeds, rate, ridge, riskAversion, impact: strength, shares } = settings;
  const plain: RecursionOptions = { rate, riskAversion, ridge, logDrift: PAPER.logDrift };
  const options = strength > 0 ? { ...plain, impact: { strength, shares, ...responseOf(episodes) } } : plain;
  const run = (offset: number): { simulation: Simulation; joint: Recursion; pooled: Recursion } => {
    const simulation = simulate(episodes, paths, seed + offset);
    const joint = runRecursion(simulation, settings, options);
    return {
      simulation,
      joint,
      pooled: runRecursion(simulation, settings, { ...options, estimator: 'pooled' }),
    };
  };

  const first = run(0);
  const pairs = Array.from({ length: seeds }, (_, offset) => {
    const { joint, pooled } = offset === 0 ? first : run(offset);
    return { joint: joint.price, pooled: pooled.price };
  });
  const { simulation, joint, pooled } = first;
  const prices = {
    price: joint.price,
    pricePooled: pooled.price,
    delta: joint.hedge[0],
    deltaPooled: pooled.hedge[0],
    spread: {
      joint: spreadOf(pairs.map((pair) => pair.joint)),
      pooled: spreadOf(pairs.map((pair) => pair.pooled)),
    },
    impact: options.impact && {
      cost: joint.price - runRecursion(simulation, settings, plain).price,
      converged: joint.convergence.converged,
    },
  };
  return { simulation, recursion: joint, prices };
}

function spreadOf(prices: readonly number[]): Spread {
  const deviation = prices.length > 1 ? Math.sqrt(variance(prices)) : null;
  return { mean: mean(prices), deviation, min: Math.min(...prices), max: Math.max(...prices) };
}
