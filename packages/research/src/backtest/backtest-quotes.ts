import { InputError } from '@bellwether/core-math';
import {
  type Diagnostic,
  type MarketQuotes,
  type SymbolHistory,
  formatTime,
  messagesAt,
  note,
  warning,
} from '@bellwether/market';
import type { ScoringTerms } from '../chains/entries.js';
import { lagWarning } from '../chains/quote-lag.js';
import { MOST_TRADES } from '../chains/scorer.js';
import { scoreTrades } from '../scoring/score-trades.js';
import type { Summary } from '../scoring/summarise.js';
import { type Trade, byEntry } from '../scoring/trade.js';
import { type WeightsFit, fitWeights } from '../weights/fit-weights.js';
import type { QuotedJob, Setup } from './backtest.worker.js';
import { inThreads } from './threads.js';

export interface QuotedOptions extends Setup {
  readonly histories: readonly SymbolHistory[];
  /** Each names the symbol of its history. */
  readonly marketQuotes: readonly MarketQuotes[];
  readonly terms: ScoringTerms;
  readonly onProgress?: (done: number, total: number) => void;
}

export interface QuotedBacktest extends ScoringTerms {
  /** Those that traded, with commas between them. */
  readonly symbol: string;
  readonly costBps: number;
  readonly summary: Summary;
  readonly trades: readonly Trade[];
  /** What a scan would have traded. */
  readonly candidates: readonly Trade[];
  readonly diagnostics: readonly Diagnostic[];
  /** The warnings, as text. */
  readonly warnings: readonly string[];
}

const spanOf = (times: readonly { time: number }[]): string =>
  [times.at(0), times.at(-1)]
    .map((each) => (each ? formatTime(each.time).slice(0, 10) : 'none'))
    .join(' to ');

function whyNoTrade({ symbol, bars, marketQuotes }: QuotedJob): Diagnostic {
  const message = `${symbol} has no trade. Its quotes run from ${spanOf(marketQuotes)} and its bars from ${spanOf(bars)}. A trade needs a session of bars before its quotes, three quoted strikes, and an expiry within the sessions allowed at which a bar ends.`;
  return warning('no-trade', message, { symbol, remedies: [{ option: 'sessions' }] });
}

/** Runs a task on each symbol that has quotes, and says what a user should know of those. */
async function onQuotes<Item>(
  { histories, marketQuotes, onProgress, ...setup }: QuotedOptions,
  run: (jobs: QuotedJob[], onDone: () => void) => Promise<Item[][]>,
): Promise<{ items: Item[]; diagnostics: Diagnostic[] }> {
  const all = histories.map(({ symbol, bars }) => ({
    ...setup,
    symbol,
    bars,
    marketQuotes: marketQuotes
      .filter((snapshot) => snapshot.symbol === symbol)
      .sort((a, b) => a.time - b.time),
  }));
  const jobs = all.filter((job) => job.marketQuotes.length > 0);
  const unquoted = all.filter((job) => !jobs.includes(job)).map(({ symbol }) => symbol);
  let done = 0;
  onProgress?.(done, jobs.length);
  const results = await run(jobs, () => onProgress?.(++done, jobs.length));
  const idle = jobs.filter((_, index) => results[index].length === 0).map(whyNoTrade);
  if (idle.length === jobs.length)
    throw new InputError(idle.at(0)?.message ?? 'No symbol has both bars and market quotes.', idle.at(0));
  const cut = jobs
    .filter((_, index) => results[index].length >= MOST_TRADES)
    .map(({ symbol }) =>
      warning('trades-cut', `Only the newest ${MOST_TRADES} trades of ${symbol} are kept.`, {
        symbol,
        remedies: [{ option: 'from' }, { option: 'to' }],
      }),
    );
  return {
    items: results.flat(),
    diagnostics: [
      ...(unquoted.length > 0
        ? [note('no-quotes', `Left out, with no market quotes: ${unquoted.join(', ')}.`)]
        : []),
      ...idle,
      ...cut,
      ...lagWarning(jobs, setup.settings),
    ],
  };
}

/** A walk-forward test against the market: at each snapshot it sells listed options, and hedges each to its expiry. */
export async function backtestQuotes(options: QuotedOptions): Promise<QuotedBacktest> {
  const { items, diagnostics: ofInputs } = await onQuotes(options, (jobs, onDone) =>
    inThreads('quoted', jobs, onDone),
  );
  const all = items.sort(byEntry);
  const { summary, trades, diagnostics: ofScore } = scoreTrades(all);
  if (!summary)
    throw new InputError('No listed strike is near the moneyness that was asked for.', {
      remedies: [{ option: 'moneyness' }],
    });
  const diagnostics = [...ofInputs, ...ofScore];
  return {
    symbol: [...new Set(all.map(({ symbol }) => symbol))].join(','),
    ...options.terms,
    costBps: options.terms.costBps ?? 0,
    summary,
    trades,
    candidates: all.filter(({ candidate }) => candidate),
    diagnostics,
    warnings: messagesAt('warning', diagnostics),
  };
}

/** Fits the fair view's weights to the trades of that backtest, outside earnings. */
export async function fitFairWeights(options: QuotedOptions): Promise<WeightsFit> {
  const { items, diagnostics } = await onQuotes(options, (jobs, onDone) =>
    inThreads('sampled', jobs, onDone),
  );
  const fit = fitWeights(items);
  return { ...fit, diagnostics: [...diagnostics, ...fit.diagnostics] };
}
