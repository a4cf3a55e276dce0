import { BAR_MS, barStarts, type MarketQuotes } from '@bellwether/market';
import { calendarOf, FEEDS, type Source } from './listing.js';

/** A live market's quotes may be used as soon as no bar is missing before them. A played market's time is its bars'. */
function dueUntil(source: Source, barsEnd: number | undefined): number {
  if (barsEnd === undefined) return -Infinity;
  if (FEEDS[source.feed].kind !== 'live') return barsEnd;
  const starts = barStarts(calendarOf(source).nextSession(barsEnd));
  return (starts.find((start) => start >= barsEnd) ?? barsEnd) + BAR_MS - 1;
}

/** Which snapshots of option quotes may be used with bars that end at a time, and which must wait. Earliest first. */
export function splitByDue<Snapshot extends MarketQuotes>(
  snapshots: readonly Snapshot[],
  source: Source,
  barsEnd: number | undefined,
): { due: Snapshot[]; early: Snapshot[] } {
  if (snapshots.length === 0) return { due: [], early: [] };
  const until = dueUntil(source, barsEnd);
  const sorted = snapshots.toSorted((a, b) => a.time - b.time);
  return {
    due: sorted.filter(({ time }) => time <= until),
    early: sorted.filter(({ time }) => time > until),
  };
}
