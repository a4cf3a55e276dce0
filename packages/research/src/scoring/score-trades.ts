import { type Diagnostic, plural, warning } from '@bellwether/market';
import { type Summary, summarise } from './summarise.js';
import type { Trade } from './trade.js';

/** With fewer days, resampling them makes intervals far too narrow. */
export const LEAST_DAYS = 15;

/** Of what scorers settled, the trades that count. If any had market quotes, only those do. */
function scoredAmong(all: readonly Trade[]): Trade[] {
  const quoted = all.filter(({ market }) => market);
  return (quoted.length > 0 ? quoted : all).filter(({ candidate }) => !candidate);
}

/** The summary of those, on one symbol or many. */
export function scoreTrades(all: readonly Trade[]): {
  summary: Summary | null;
  trades: Trade[];
  diagnostics: Diagnostic[];
} {
  const trades = scoredAmong(all);
  if (trades.length === 0)
    return {
      summary: null,
      trades,
      diagnostics: [warning('too-few-trades', 'No trade has expired yet, so there is nothing to judge.')],
    };
  const summary = summarise(
    trades,
    all.filter(({ candidate }) => candidate),
  );
  const tooFew = `There is too little to judge: trades opened on ${plural(summary.days, 'day')}, and the intervals mean little with under ${LEAST_DAYS}.`;
  const qualities = new Set(trades.flatMap(({ market }) => market?.quality ?? []));
  return {
    summary,
    trades,
    diagnostics: [
      ...(summary.days < LEAST_DAYS ? [warning('too-few-trades', tooFew)] : []),
      ...Array.from(qualities, (quality) =>
        warning(
          'quotes-not-live',
          `Some of the quotes were ${quality}, so beating them proves nothing about the market.`,
        ),
      ),
    ],
  };
}
