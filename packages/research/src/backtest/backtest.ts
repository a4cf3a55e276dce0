import { availableParallelism } from 'node:os';
import { InputError } from '@bellwether/core-math';
import { SESSIONS_KEPT } from '@bellwether/engine';
import { type Bar, type Calendar, createCalendar } from '@bellwether/feed';
import { Piscina } from 'piscina';
import type { Batch, BatchResult } from './backtest.worker.js';
import { type PlannedTrade, type TradeTerms, planTrades } from './plan-trades.js';
import type { Trade } from './run-trades.js';
import { type Summary, summarise } from './summarise.js';

export interface BacktestOptions extends TradeTerms, Omit<Batch, 'trades'> {
  readonly onProgress?: (done: number, total: number) => void;
}

export interface Backtest {
  readonly symbol: string;
  readonly sessions: number;
  readonly entry: string;
  readonly costBps: number;
  readonly summary: Summary;
  readonly trades: readonly Trade[];
}

/** Each batch fits its episodes afresh, which is worth it for about this many sessions of trades. */
const SESSIONS_PER_BATCH = 20;

/** A model is a function of its newest sessions alone, so a batch that starts afresh gives the same numbers. */
function barsBehind(bars: readonly Bar[], trades: readonly PlannedTrade[], calendar: Calendar): Bar[] {
  const opens = [
    ...new Set(
      bars.filter(({ time }) => time < trades[0].time).map(({ time }) => calendar.nextSession(time).open),
    ),
  ];
  const from = opens.at(-SESSIONS_KEPT) ?? -Infinity;
  return bars.filter(({ time }) => from <= time && time < trades[trades.length - 1].expiry);
}

/** A walk-forward test: sells at-the-money calls one after another, and hedges each at every bar. Uses every core. */
export async function backtest({ onProgress, ...options }: BacktestOptions): Promise<Backtest> {
  const { symbol, sessions, entry, costBps, bars, market, closures } = options;
  const calendar = createCalendar(market, { closures });
  const planned = planTrades(bars, calendar, options);
  const threads = availableParallelism();
  const size = Math.ceil(Math.min(SESSIONS_PER_BATCH / sessions, planned.length / threads));
  const batches = Array.from({ length: Math.ceil(planned.length / size) }, (_, index) =>
    planned.slice(index * size, (index + 1) * size),
  );

  const pool = new Piscina<Batch, BatchResult>({
    filename: new URL('./backtest.worker.js', import.meta.url).href,
    minThreads: 1,
    maxThreads: threads,
  });
  let done = 0;
  onProgress?.(done, planned.length);
  try {
    const results = await Promise.all(
      batches.map(async (trades) => {
        const result = await pool.run({ ...options, trades, bars: barsBehind(bars, trades, calendar) });
        if ('refusal' in result) throw new InputError(result.refusal);
        onProgress?.((done += trades.length), planned.length);
        return result;
      }),
    );
    const trades = results.flat();
    if (trades.length === 0)
      throw new InputError(
        'No trade could be priced: each needs a complete session before it, in which the price moved.',
      );
    return { symbol, sessions, entry, costBps, summary: summarise(trades), trades };
  } finally {
    await pool.destroy();
  }
}
