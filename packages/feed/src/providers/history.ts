import { concatMap, filter, from, mergeAll, type Observable, toArray } from 'rxjs';
import type { Context } from './context.js';
import { fetchPages } from './pages.js';
import type { HistoryQuery, Part } from './provider.js';
import { retryInterruptions } from './retry-interruptions.js';

/** Every part of the symbols that starts at `from` or later and has ended by `to`. */
export function fetchHistory(
  context: Context,
  symbols: readonly string[],
  range: Omit<HistoryQuery, 'symbol'>,
): Observable<Part[]> {
  const { provider } = context;
  return from(symbols).pipe(
    concatMap((symbol) =>
      fetchPages(context, provider.history({ symbol, ...range }), retryInterruptions(context, 'history')),
    ),
    mergeAll(),
    // The newest row may still be forming, and nothing marks it.
    filter(({ time }) => time >= range.from && time + provider.partMs <= range.to),
    toArray(),
  );
}
