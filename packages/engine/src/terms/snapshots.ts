import type { MarketQuote, MarketQuotes } from '@bellwether/market';

/** A quote that has not been seen for this long before the newest is forgotten. It spans a long weekend. */
export const MEMORY_MS = 5 * 86_400_000;
/** Past this many contracts, older snapshots are forgotten too. */
const MOST_CONTRACTS = 100_000;
/** Snapshots this close are taken as one, since pages, and calls and puts, may be stamped apart. */
const TOGETHER_MS = 120_000;

export const contractKey = ({ expiry, strike, right }: Omit<MarketQuote, 'bid' | 'ask'>): string =>
  `${expiry} ${strike} ${right}`;

/** The snapshots, oldest first, with each contract in its newest alone. One that loses nothing stays the same object. */
export function compactSnapshots(snapshots: readonly MarketQuotes[]): MarketQuotes[] {
  const newestFirst = snapshots.toSorted((a, b) => a.time - b.time).reverse();
  const seen = new Set<string>();
  return newestFirst
    .flatMap((snapshot) => {
      const now = newestFirst[0].time;
      if (now - snapshot.time > MEMORY_MS || seen.size > MOST_CONTRACTS) return [];
      const quotes = snapshot.quotes.filter(
        (quote) => quote.expiry > now && seen.size < seen.add(contractKey(quote)).size,
      );
      if (quotes.length === 0) return [];
      return quotes.length === snapshot.quotes.length ? snapshot : { ...snapshot, quotes };
    })
    .reverse();
}

/** The same list if nothing has arrived, so that what was fitted to it is kept. */
export function addSnapshots(
  known: readonly MarketQuotes[] | undefined,
  arrivals: readonly MarketQuotes[] = [],
): readonly MarketQuotes[] | undefined {
  return arrivals.length === 0 ? known : compactSnapshots([...(known ?? []), ...arrivals]);
}

/** Runs of snapshots that were taken together, newest first. */
export function takenTogether(snapshots: readonly MarketQuotes[]): MarketQuotes[][] {
  const runs: MarketQuotes[][] = [];
  for (const snapshot of snapshots.toReversed()) {
    const run = runs.at(-1);
    if (run && run[0].time - snapshot.time <= TOGETHER_MS) run.push(snapshot);
    else runs.push([snapshot]);
  }
  return runs;
}
