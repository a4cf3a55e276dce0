import { isDeepStrictEqual } from 'node:util';
import { bookCombiner, planBook, type BookPart, type BookQuery } from '@bellwether/engine';
import { BAR_MS } from '@bellwether/market';
import { LIMITS, ProtocolError, type RiskRequest } from '@bellwether/protocol';
import {
  combineLatest,
  defer,
  distinctUntilChanged,
  filter,
  identity,
  map,
  merge,
  mergeMap,
  of,
  share,
  switchMap,
  take,
  takeUntil,
  type Observable,
} from 'rxjs';
import type { Answer, Query, Update } from '../backend.js';
import { FEEDS, findListing, type Listing } from '../listing.js';
import { atMost } from '../rate-limit.js';

type Watch = (listing: Listing, query: Query) => Observable<Update>;
type RiskQuery = Extract<Query, { topic: 'risk' }>;

const NO_PART: Answer = { json: JSON.stringify({ underlyings: [], leftOut: [] } satisfies BookPart) };

const isAnswer = (update: Update): update is Answer => !(update instanceof ProtocolError);

/**
 * A book with no date is as it stood on subscribing. A market that keeps its own time says when that was in its first
 * answer, and is then asked again. What is learned lasts as long as the subscription.
 */
function datedOnSubscribing(
  watch: Watch,
  now: number,
): (listing: Listing, query: RiskQuery) => Observable<Update> {
  const times = new Map<string, number | undefined>();
  return (listing, query) => {
    if (query.heldAt !== undefined || query.since !== undefined) return watch(listing, query);
    const from = (subscribedAt: BookQuery['subscribedAt']): Observable<Update> => {
      times.set(listing.symbol, subscribedAt);
      return watch(listing, { ...query, subscribedAt });
    };
    // Rounded, so that clients with one book share its work.
    if (listing.wallClock ?? FEEDS[listing.feed].wallClock) return from(now - (now % BAR_MS));
    if (times.has(listing.symbol)) return from(times.get(listing.symbol));
    const undated = watch(listing, query).pipe(share());
    const dated = undated.pipe(
      filter(isAnswer),
      filter(({ time }) => time !== undefined),
      take(1),
      switchMap(({ time }) => from(time)),
      share(),
    );
    return merge(undated.pipe(takeUntil(dated)), dated).pipe(
      distinctUntilChanged((a, b) => isAnswer(a) && isAnswer(b) && a.json === b.json),
    );
  };
}

/** A reference that the book does not hold must not hold it up: until it answers, betas are against the book itself. */
function withoutFaults(updates: Observable<Update>): Observable<Update> {
  return updates.pipe(
    mergeMap((update, index) => (isAnswer(update) ? [update] : index === 0 ? [NO_PART] : [])),
  );
}

/**
 * A book's risk, combined from each underlying's part, which may each be priced by another process. Positions move out
 * of `leftOut` when their underlying is listed, and back when it goes. `now` is the time of subscribing.
 */
export function watchRisk(
  { positions, ticks, reference, heldAt, view, cost, shocks, since }: RiskRequest,
  listings: Observable<ReadonlyMap<string, Listing>>,
  watch: Watch,
  now: number,
): Observable<Update> {
  const asked = { topic: 'risk', ticks: ticks || undefined } as const;
  return defer(() => {
    const watchHeld = datedOnSubscribing(watch, now);
    const combine = bookCombiner({ reference, shocks });
    return listings.pipe(
      map((listed) => ({ listed, plan: planBook(positions, [...listed.keys()], reference) })),
      distinctUntilChanged((a, b) => isDeepStrictEqual(a.plan, b.plan)),
      switchMap(({ listed, plan }) => {
        const updates = Array.from(plan.byUnderlying, ([symbol, held]) => {
          const listing = findListing(listed, symbol);
          const own =
            held.length > 0
              ? watchHeld(listing, { ...asked, positions: held, heldAt, view, cost, shocks, since })
              : watch(listing, { ...asked, positions: [] }).pipe(withoutFaults);
          return own.pipe(share());
        });
        const parts = updates.map((each) =>
          each.pipe(
            filter(isAnswer),
            map(({ json }) => JSON.parse(json) as BookPart),
          ),
        );
        const books = combineLatest([...parts, of({ underlyings: [], leftOut: plan.leftOut })]).pipe(
          parts.length > 1 ? atMost(LIMITS.tickValuesPerSecond) : identity,
          map((all) => ({ json: JSON.stringify(combine(all, plan.reference)) })),
        );
        const faults = merge(...updates).pipe(filter((update) => !isAnswer(update)));
        return merge(faults, books);
      }),
    );
  });
}
