import { groupBy } from '@bellwether/core-math';
import { YEAR_MS } from '../calendar/days.js';
import type { MarketQuote } from './market-quotes.js';

/** How far put-call parity may be off, as a share of the price: at once, and for each year of interest, dividends or borrow. */
const SLACK = { now: 0.01, yearly: 0.1 };

/** The forward is the median of what this many strikes nearest the money imply. */
const NEAREST = 7;

const mid = ({ bid, ask }: MarketQuote): number => (bid + ask) / 2;

function staleOfExpiry(quotes: readonly MarketQuote[], time: number): MarketQuote[] {
  const strikes = [...groupBy(quotes, ({ strike }) => strike).values()];
  const pairs = strikes
    .filter((pair) => pair.length === 2)
    .map(([call, put]) => ({ strike: call.strike, gap: mid(call) - mid(put) }));
  if (pairs.length < NEAREST) return [];
  const implied = pairs
    .sort((a, b) => Math.abs(a.gap) - Math.abs(b.gap))
    .slice(0, NEAREST)
    .map(({ strike, gap }) => strike + gap);
  const forward = implied.sort((a, b) => a - b)[NEAREST >> 1];
  const slack = SLACK.now + (SLACK.yearly * (quotes[0].expiry - time)) / YEAR_MS;
  return strikes.flatMap((pair) =>
    pair.filter((quote) => {
      const intrinsic = (quote.right === 'call' ? 1 : -1) * (forward - quote.strike);
      const timeValue = pair.find((other) => other !== quote)?.ask ?? Infinity;
      const margin = slack * Math.max(forward, quote.strike);
      return intrinsic > 0 && (quote.ask < intrinsic - margin || quote.bid > intrinsic + timeValue + margin);
    }),
  );
}

/**
 * Quotes in the money that are far from what put-call parity makes of the others. Free sources go on showing a contract's
 * bid and ask as of its last trade, weeks ago. `quotes` have each strike's call before its put.
 */
export function staleQuotes(quotes: readonly MarketQuote[], time: number): Set<MarketQuote> {
  return new Set(
    [...groupBy(quotes, ({ expiry }) => expiry).values()].flatMap((some) => staleOfExpiry(some, time)),
  );
}
