import { SESSIONS_KEPT } from '@bellwether/forecast';
import { BAR_MS, DAY_MS, parseTime } from '@bellwether/market';
import type { ScoreRequest } from '@bellwether/protocol';
import type { ScoringTerms } from '@bellwether/research';
import { ALL_TIME } from '../archive.js';
import { calendarOf, findListing, type Listing } from '../listing.js';
import { Thread } from '../threads/thread.js';
import { lastMomentOf } from './pages.js';
import type { Scoring } from './score.worker.js';
import { pagesOfBars, recordOf, type Stored } from './stored.js';

const HEAP_MB = 1024;
/** Enough days to hold the sessions that the rivals' forecasts read. */
const HISTORY_MS = 2 * SESSIONS_KEPT * DAY_MS;

/** Hands one symbol's chains and bars to the worker, in time order and a few at a time. */
async function walk(
  stored: Stored,
  listing: Listing,
  terms: ScoringTerms,
  thread: Thread<Scoring>,
): Promise<void> {
  const calendar = calendarOf(listing);
  const span = {
    // A session may open on the day before its date.
    from: terms.from === undefined ? ALL_TIME.from : parseTime(terms.from, calendar) - DAY_MS,
    to: terms.to === undefined ? ALL_TIME.to : lastMomentOf(terms.to, calendar),
  };
  let pages: ReturnType<typeof pagesOfBars> | undefined;
  let barsEnd = -Infinity;
  async function sendBars(until: number): Promise<void> {
    while (pages && barsEnd < until) {
      const page = await pages.next();
      if (page.done) return;
      await thread.call('addBars', page.value);
      barsEnd = page.value[page.value.length - 1].time + BAR_MS;
    }
  }

  for await (const { time, bytes } of (await recordOf(stored)).read('chains', listing, span)) {
    if (!pages) {
      const events = (await stored.events.read()).inForce([undefined, listing.symbol], () => calendar);
      await thread.call('begin', listing, events, terms, bytes);
      pages = pagesOfBars(stored, listing.symbol, { from: time - HISTORY_MS, to: span.to });
    }
    await sendBars(time);
    await thread.call('addChain', time, bytes);
  }
  if (!pages) return;
  await sendBars(Infinity);
  await thread.call('end');
}

/** The JSON of a `Score`, worked out on a thread of its own. It fails soon after `signal` says that nobody waits. */
export async function scoreRecord(
  stored: Stored,
  request: ScoreRequest,
  signal?: AbortSignal,
): Promise<string> {
  const { symbol, trades = false, cost: costBps, ...terms } = request;
  const listings =
    symbol === undefined ? [...stored.listings.values()] : [findListing(stored.listings, symbol)];
  await recordOf(stored);
  signal?.throwIfAborted();
  const thread = new Thread<Scoring>(new URL('./score.worker.js', import.meta.url), {
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MB },
  });
  signal?.addEventListener('abort', () => void thread.close());
  try {
    for (const listing of listings) await walk(stored, listing, { ...terms, costBps }, thread);
    return await thread.call('score', listings.map((listing) => listing.symbol).join(), trades);
  } finally {
    await thread.close();
  }
}
