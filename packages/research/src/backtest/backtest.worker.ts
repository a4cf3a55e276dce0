import { type Outcome, outcomeOf } from '@bellwether/core-math';
import { type ModelOptions, type PluginNames, type Settings, loadPlugins } from '@bellwether/engine';
import { type Bar, type MarketEvent, type MarketSpec, createCalendar } from '@bellwether/market';
import type { ScoringTerms } from '../chains/entries.js';
import { type QuotedHistory, walkQuotes } from '../chains/walk-quotes.js';
import type { Trade } from '../scoring/trade.js';
import { type Sample, samplesOf } from '../weights/samples.js';
import type { PlannedTrade } from './plan-trades.js';
import { runTrades } from './run-trades.js';

/** A model's options and events, as data that can cross to a thread. */
export interface Setup extends PluginNames, Pick<ModelOptions, 'coefficients'> {
  readonly market: MarketSpec;
  readonly closures?: readonly string[];
  readonly settings: Settings;
  readonly events: readonly MarketEvent[];
}

interface Job extends Setup {
  readonly symbol: string;
  readonly bars: readonly Bar[];
}

interface PlannedJob extends Job {
  /** The cost of trading, in basis points of the value traded. */
  readonly costBps: number;
  readonly trades: readonly PlannedTrade[];
}

export interface QuotedJob extends Job, Pick<QuotedHistory, 'marketQuotes'> {
  readonly terms: ScoringTerms;
}

async function optionsOf(job: Job): Promise<ModelOptions> {
  const { symbol, market, closures, settings, coefficients } = job;
  return {
    symbol,
    calendar: createCalendar(market, { closures }),
    settings,
    coefficients,
    ...(await loadPlugins(job)),
  };
}

export function planned(job: PlannedJob): Promise<Outcome<Trade[]>> {
  return outcomeOf(async () => runTrades(await optionsOf(job), job, job.trades, job.costBps / 10_000));
}

export function quoted(job: QuotedJob): Promise<Outcome<Trade[]>> {
  return outcomeOf(async () => walkQuotes(await optionsOf(job), job, job.terms));
}

export function sampled(job: QuotedJob): Promise<Outcome<Sample[]>> {
  return outcomeOf(async () => samplesOf(await optionsOf(job), job, job.terms));
}
