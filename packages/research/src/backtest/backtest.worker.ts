import { InputError, type PluginNames, type Settings, loadPlugins } from '@bellwether/engine';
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

/** An error's class does not cross threads, so bad input comes back as a value. */
export type BatchResult = Trade[] | { readonly refusal: Pick<InputError, 'message' | 'remedies'> };

export default async function runBatch(batch: Batch): Promise<BatchResult> {
  const { symbol, market, closures, settings, costBps, trades } = batch;
  try {
    const options = {
      symbol,
      calendar: createCalendar(market, { closures }),
      settings,
      ...(await loadPlugins(batch)),
    };
    return await runTrades(options, batch, trades, costBps / 10_000);
  } catch (error) {
    if (error instanceof InputError) return { refusal: { message: error.message, remedies: error.remedies } };
    throw error;
  }
}
