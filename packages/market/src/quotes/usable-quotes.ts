import { DAY_MS } from '../calendar/days.js';
import { isAdjustedRoot } from '../symbols/roots.js';
import { plural } from '../text.js';
import type { MarketQuote } from './market-quotes.js';
import { staleQuotes } from './stale-quotes.js';

const FAULTS = {
  empty: 'empty',
  oneSided: 'one-sided',
  crossed: 'crossed',
  expired: 'expired',
  dead: 'long-dead',
  adjusted: 'of a series adjusted for a corporate action',
};

/** How many quotes were left out, by cause. */
export type LeftOutQuotes = Record<keyof typeof FAULTS, number>;

/** A quote as it comes: either side may be missing, or 0. */
export interface RawQuote extends Omit<MarketQuote, 'bid' | 'ask'> {
  readonly bid?: number | null;
  readonly ask?: number | null;
  /** When the quote last changed, if its source says. */
  readonly updated?: number;
}

/** Longer than any weekend or holiday that a live quote must outlast. */
const DEAD_MS = 5 * DAY_MS;

function faultOf({ bid, ask, expiry, updated }: RawQuote, time: number): keyof LeftOutQuotes | undefined {
  const sides = [bid, ask].filter((side) => Number.isFinite(side) && Number(side) > 0).length;
  if (expiry <= time) return 'expired';
  if (sides < 2) return sides === 0 ? 'empty' : 'oneSided';
  if (Number(bid) > Number(ask)) return 'crossed';
  return updated !== undefined && time - updated > DEAD_MS ? 'dead' : undefined;
}

/**
 * The quotes of a snapshot at `time` that bound a price from both sides, by expiry, strike and right.
 * Of two for one contract the later stands. Files, posts and feeds all pass through here.
 */
export function usableQuotes(
  raw: Iterable<RawQuote>,
  time: number,
  market: string,
): { quotes: MarketQuote[]; leftOut: LeftOutQuotes } {
  const all = [...raw];
  // An adjusted series has the standard one's strikes and expiries, and would take its place.
  const standard = all.filter(({ root }) => root === undefined || !isAdjustedRoot(root, market));
  const leftOut = {
    empty: 0,
    oneSided: 0,
    crossed: 0,
    expired: 0,
    dead: 0,
    adjusted: all.length - standard.length,
  };
  const sorted = standard.sort(
    (a, b) =>
      a.expiry - b.expiry || a.strike - b.strike || Number(a.right === 'put') - Number(b.right === 'put'),
  );
  const quotes: MarketQuote[] = [];
  for (const [at, quote] of sorted.entries()) {
    const { expiry, strike, right, root } = quote;
    const next = sorted.at(at + 1);
    if (next?.expiry === expiry && next.strike === strike && next.right === right) continue;
    const fault = faultOf(quote, time);
    const bid = Number(quote.bid);
    const ask = Number(quote.ask);
    if (fault) leftOut[fault]++;
    else
      quotes.push(
        root === undefined ? { expiry, strike, right, bid, ask } : { expiry, strike, right, bid, ask, root },
      );
  }
  const stale = staleQuotes(quotes, time);
  leftOut.dead += stale.size;
  return { quotes: quotes.filter((quote) => !stale.has(quote)), leftOut };
}

/** "Left out 5 quotes: 3 one-sided, 2 crossed.", or nothing if none was. */
export function describeLeftOut(counts: readonly LeftOutQuotes[]): string | undefined {
  const totals = (Object.keys(FAULTS) as (keyof LeftOutQuotes)[])
    .map((fault) => ({ fault, count: counts.reduce((sum, each) => sum + each[fault], 0) }))
    .filter(({ count }) => count > 0);
  const all = totals.reduce((sum, { count }) => sum + count, 0);
  const causes = totals.map(({ fault, count }) => `${count.toLocaleString('en-US')} ${FAULTS[fault]}`);
  return all > 0 ? `Left out ${plural(all, 'quote')}: ${causes.join(', ')}.` : undefined;
}
