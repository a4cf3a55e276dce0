import { freshness } from '@bellwether/feed';
import { ProtocolError, type Chain } from '@bellwether/protocol';
import {
  combineLatestWith,
  distinctUntilChanged,
  EMPTY,
  interval,
  map,
  mergeMap,
  pipe,
  scan,
  startWith,
  type MonoTypeOperatorFunction,
} from 'rxjs';
import type { Answer, Update } from './backend.js';
import { feedStateOf } from './feed-state.js';
import { calendarOf, FEEDS, isOnWallClock, type Listing } from './listing.js';

const CLOCK_CHECK_MS = 1000;

/** What the server says of an answer, over what the model said. */
type Standing = Partial<Pick<Chain, 'status' | 'feedState'>>;

/** A chain, or the risk of some underlyings, each with a status. */
interface WithStatus extends Standing {
  readonly underlyings?: readonly WithStatus[];
}

/** What is still warming stays so. */
function restated(payload: WithStatus, standing: Standing): WithStatus {
  const { status, underlyings } = payload;
  if (underlyings) return { ...payload, underlyings: underlyings.map((each) => restated(each, standing)) };
  return status === 'warming' ? payload : { ...payload, ...standing, status: standing.status ?? status };
}

/** Nearly every chain is right as it is, and is not parsed. */
function withStanding(answer: Answer, standing: Standing): Answer {
  const { status = answer.status, feedState } = standing;
  if ((answer.status === status && !feedState) || answer.status === 'warming') return answer;
  const payload = restated(JSON.parse(answer.json) as WithStatus, standing);
  return { ...answer, status: payload.status, json: JSON.stringify(payload) };
}

/** Undefined where the bars keep their own time. */
export function statusByClock(
  listing: Listing,
  barsEnd: number | undefined,
  now: number,
): Standing['status'] {
  return isOnWallClock(listing)
    ? freshness({ calendar: calendarOf(listing), newestBarEnd: barsEnd, now })
    : undefined;
}

/** Judges chains by their feed and the wall clock, and repeats the newest when the verdict changes between bars. */
function byFeed(listing: Listing, now: () => number): MonoTypeOperatorFunction<Update> {
  const standingOf = ({ time, isBehind }: Answer): Standing => ({
    status: isBehind ? 'stale' : statusByClock(listing, time, now()),
    feedState: feedStateOf(listing, time, now()),
  });
  const checks = FEEDS[listing.feed].kind === 'live' ? interval(CLOCK_CHECK_MS) : EMPTY;
  return pipe(
    combineLatestWith(checks.pipe(startWith(0))),
    map(([update]) => ({ update, ...(!(update instanceof ProtocolError) && standingOf(update)) })),
    distinctUntilChanged(
      (a, b) => a.update === b.update && a.status === b.status && a.feedState === b.feedState,
    ),
    map(({ update, ...standing }) =>
      update instanceof ProtocolError ? update : withStanding(update, standing),
    ),
  );
}

/** Ahead of a fault, repeats the newest chain as stale, for the client that reads chains and nothing else. */
function staleOnFault(): MonoTypeOperatorFunction<Update> {
  return pipe(
    scan((sent: Update[], update: Update) => {
      const previous = sent.at(-1);
      const interrupts = update instanceof ProtocolError && previous && !(previous instanceof ProtocolError);
      return interrupts ? [withStanding(previous, { status: 'stale' }), update] : [update];
    }, []),
    mergeMap((updates) => updates),
  );
}

/** The model knows only the bars' own clock. This adds what the server knows: the time of day, and its own faults. */
export function honestStatus(listing: Listing, now: () => number): MonoTypeOperatorFunction<Update> {
  return pipe(byFeed(listing, now), staleOnFault());
}
