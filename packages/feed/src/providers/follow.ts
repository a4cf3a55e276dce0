import { MINUTE_MS } from '@bellwether/market';
import {
  auditTime,
  concat,
  concatMap,
  defer,
  filter,
  from,
  interval,
  map,
  merge,
  mergeMap,
  of,
  share,
  startWith,
  switchMap,
  tap,
  type Observable,
} from 'rxjs';
import { connect } from './connect.js';
import { type Context, waitUntil } from './context.js';
import { barStart, type FoldEvent } from './fold-parts.js';
import { fetchHistory } from './history.js';
import { retryInterruptions } from './retry-interruptions.js';

/** A backfill starts this long before the gap: 15 minutes for corrections, and 15 for history that lagged. */
const OVERLAP_MS = 30 * MINUTE_MS;
/** History can lag the market, so a gap is fetched again this long after the stream is joined. */
const RECHECKS_MS = [MINUTE_MS, 6 * MINUTE_MS, 15 * MINUTE_MS];

/**
 * Follows the stream from `since`, when history was last fetched, across any number of sockets.
 * Each socket subscribes first and backfills second, so the two overlap and leave no gap. Nothing is released
 * from the loss of a socket until that backfill is in, since a bar could be short of the minutes that were missed.
 */
export function follow(context: Context, symbols: readonly string[], since: number): Observable<FoldEvent> {
  const { now, timing } = context;
  let completeUntil = since;

  // Unadjusted, like the stream: a split must not restate just the last half hour of the day before.
  const backfill = (gapStart: number): Observable<FoldEvent> =>
    defer(() =>
      fetchHistory(context, symbols, { from: barStart(gapStart - OVERLAP_MS), to: now(), adjusted: false }),
    ).pipe(map((parts) => ({ type: 'fetched', parts })));

  const rechecks = (joinedAt: number): Observable<FoldEvent> =>
    from(RECHECKS_MS).pipe(
      concatMap((afterMs) => waitUntil(context, joinedAt + afterMs)),
      concatMap(() => backfill(joinedAt)),
    );

  const releases = (parts: Observable<unknown>): Observable<FoldEvent> =>
    merge(
      interval(timing.tickMs),
      parts.pipe(
        tap(() => (completeUntil = now())),
        // The symbols of one frame go out as one batch.
        auditTime(0),
      ),
    ).pipe(
      startWith(0),
      map(() => ({ type: 'release', time: now() })),
    );

  const oneSocket = defer(() => {
    const deliveries = connect(context).pipe(share());
    const parts = deliveries.pipe(filter((delivery) => delivery.type === 'part'));
    const joins = deliveries.pipe(
      filter((delivery) => delivery.type === 'subscribed'),
      map(now),
    );
    const caughtUp = (joinedAt: number): Observable<FoldEvent> =>
      backfill(completeUntil).pipe(
        mergeMap((fetched) => {
          completeUntil = joinedAt;
          return concat(of(fetched), merge(releases(parts), rechecks(joinedAt)));
        }),
      );
    return merge(parts, joins.pipe(switchMap(caughtUp)));
  });

  return oneSocket.pipe(retryInterruptions(context, 'stream'));
}
