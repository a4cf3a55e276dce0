import { type Settings, type TrainerName, createModel, loadTrainer } from '@bellwether/engine';
import { type Bar, type MarketSpec, createCalendar } from '@bellwether/feed';
import type { PlannedTrade } from './plan-trades.js';
import { type Trade, runTrades } from './run-trades.js';

/** Some trades and all that they depend on, as data that can cross to a thread. */
export interface Batch {
  readonly symbol: string;
  readonly market: MarketSpec;
  readonly closures?: readonly string[];
  readonly settings: Settings;
  readonly trainer?: TrainerName;
  /** The cost of trading, in basis points of the value traded. */
  readonly costBps: number;
  readonly bars: readonly Bar[];
  readonly trades: readonly PlannedTrade[];
}

export default async function runBatch({
  symbol,
  market,
  closures,
  settings,
  trainer,
  costBps,
  bars,
  trades,
}: Batch): Promise<Trade[]> {
  const model = createModel({
    symbol,
    calendar: createCalendar(market, { closures }),
    settings,
    trainer: await loadTrainer(trainer),
  });
  return runTrades(model, bars, trades, costBps / 10_000);
}
