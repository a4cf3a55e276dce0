import type { Status } from '@bellwether/protocol';
import type { Backend, Progress } from './backend.js';
import { feedStateOf } from './feed-state.js';
import { calendarOf, type Listing } from './listing.js';
import { statusByClock } from './status.js';
import type { Metrics } from './telemetry.js';

const STATUSES: readonly Status[] = ['warming', 'live', 'closed', 'stale'];

/** What a chain of the symbol would say, were one asked for. */
function statusOf(listing: Listing, { barsEnd, isWarming, isBehind }: Progress, now: number): Status {
  if (isBehind) return 'stale';
  if (isWarming || barsEnd === undefined) return 'warming';
  return statusByClock(listing, barsEnd, now) ?? (calendarOf(listing).sessionAt(barsEnd) ? 'live' : 'closed');
}

/** Sets the gauges that change with the time of day. They are read afresh for each scrape, so none outlasts its cause. */
export async function measureSymbols(backend: Backend, metrics: Metrics, now: number): Promise<void> {
  const all = await backend.progress();
  const { newestBar, feedStale, statuses, outage } = metrics;
  newestBar.reset();
  feedStale.reset();
  for (const status of STATUSES) statuses.set({ status }, 0);
  outage.set(Number(backend.outage !== undefined));
  for (const progress of all) {
    const { symbol, barsEnd } = progress;
    const listing = backend.listings.get(symbol);
    if (!listing) continue;
    statuses.inc({ status: statusOf(listing, progress, now) });
    if (barsEnd === undefined) continue;
    newestBar.set({ symbol }, barsEnd / 1000);
    feedStale.set({ symbol }, Number(feedStateOf(listing, barsEnd, now) === 'stale'));
  }
}
