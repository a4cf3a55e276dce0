import { availableParallelism } from 'node:os';
import { InputError } from '@bellwether/core-math';
import { SESSIONS_KEPT } from '@bellwether/forecast';
import {
  type Bar,
  type Calendar,
  type Diagnostic,
  type SymbolHistory,
  createCalendar,
  messagesAt,
  warning,
} from '@bellwether/market';
import { type Summary, summarise } from '../scoring/summarise.js';
import { type Trade, byEntry } from '../scoring/trade.js';
import type { Setup } from './backtest.worker.js';
import { type PlannedTrade, type TradeTerms, planTrades } from './plan-trades.js';
import { inThreads } from './threads.js';

export interface BacktestOptions extends TradeTerms, Setup {
  /** The cost of trading, in basis points of the value traded. */
  readonly costBps: number;
  readonly histories: readonly SymbolHistory[];
  readonly onProgress?: (done: number, total: number) => void;
}

export interface Backtest extends Omit<TradeTerms, 'from' | 'to'> {
  /** Those that traded, with commas between them. */
  readonly symbol: string;
  readonly costBps: number;
  readonly summary: Summary;
  readonly trades: readonly Trade[];
  readonly diagnostics: readonly Diagnostic[];
  /** The same, as text. */
  readonly warnings: readonly string[];
}

/** Each batch fits its episodes afresh, which is worth it for about this many sessions of trades. */
const SESSIONS_PER_BATCH = 40;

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

type Plan = SymbolHistory & { readonly trades: readonly PlannedTrade[] };

/** Among several symbols, one that has no trade is left out with a warning. */
function planAll(
  histories: readonly SymbolHistory[],
  calendar: Calendar,
  terms: TradeTerms,
): { plans: Plan[]; diagnostics: Diagnostic[] } {
  const diagnostics: Diagnostic[] = [];
  const plans = histories.flatMap((history) => {
    try {
      return { ...history, trades: planTrades(history.bars, calendar, terms) };
    } catch (error) {
      if (!(error instanceof InputError) || histories.length === 1) throw error;
      const { symbol } = history;
      diagnostics.push(
        warning('no-trade', `${symbol}: ${error.message}`, { symbol, remedies: error.remedies }),
      );
      return [];
    }
  });
  if (plans.length === 0)
    throw new InputError(`No symbol has a trade. ${diagnostics[0].message}`, diagnostics[0]);
  return { plans, diagnostics };
}

/** A walk-forward test: on each symbol it sells options one after another, and hedges each at every bar. Uses every core. */
export async function backtest({ histories, onProgress, ...options }: BacktestOptions): Promise<Backtest> {
  const { right, moneyness, sessions, entry, costBps, market, closures } = options;
  const calendar = createCalendar(market, { closures });
  const { plans, diagnostics } = planAll(histories, calendar, options);
  const total = plans.reduce((sum, { trades }) => sum + trades.length, 0);
  const size = Math.ceil(Math.min(SESSIONS_PER_BATCH / sessions, total / availableParallelism()));
  const batches = plans.flatMap(({ symbol, bars, trades: all }) =>
    Array.from({ length: Math.ceil(all.length / size) }, (_, index) => {
      const trades = all.slice(index * size, (index + 1) * size);
      return { ...options, symbol, trades, bars: barsBehind(bars, trades, calendar) };
    }),
  );

  let done = 0;
  onProgress?.(done, total);
  const results = await inThreads('planned', batches, ({ trades }) =>
    onProgress?.((done += trades.length), total),
  );
  const trades = results.flat().sort(byEntry);
  if (trades.length === 0)
    throw new InputError(
      'No trade could be priced: each needs a complete session before it, in which the price moved.',
    );
  return {
    symbol: [...new Set(trades.map((trade) => trade.symbol))].join(','),
    right,
    moneyness,
    sessions,
    entry,
    costBps,
    summary: summarise(trades),
    trades,
    diagnostics,
    warnings: messagesAt('warning', diagnostics),
  };
}
