import { type Outcome, outcomeOf } from '@bellwether/core-math';
import { type PluginNames, type Settings, loadPlugins } from '@bellwether/engine';
import { type Bar, type MarketEvent, type MarketSpec, createCalendar } from '@bellwether/market';
import type { Trade } from '../scoring/trade.js';
import type { PlannedTrade } from './plan-trades.js';
import { runTrades } from './run-trades.js';

/** Some trades and all that they depend on, as data that can cross to a thread. */
export interface Batch extends PluginNames {
  readonly symbol: string;
  readonly market: MarketSpec;
  readonly closures?: readonly string[];
  readonly settings: Settings;
  /** The cost of trading, in basis points of the value traded. */
  readonly costBps: number;
  readonly bars: readonly Bar[];
  readonly events: readonly MarketEvent[];
  readonly trades: readonly PlannedTrade[];
}

export type BatchResult = Outcome<Trade[]>;

export default function runBatch(batch: Batch): Promise<BatchResult> {
  const { symbol, market, closures, settings, costBps, trades } = batch;
  return outcomeOf(async () => {
    const options = {
      symbol,
      calendar: createCalendar(market, { closures }),
      settings,
      ...(await loadPlugins(batch)),
    };
    return runTrades(options, batch, trades, costBps / 10_000);
  });
}
