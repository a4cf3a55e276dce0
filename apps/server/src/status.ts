import { freshness } from '@bellwether/feed';
import { ProtocolError, type Status } from '@bellwether/protocol';
import {
  combineLatestWith,
  distinctUntilChanged,
  interval,
  map,
  mergeMap,
  pipe,
  scan,
  startWith,
  type MonoTypeOperatorFunction,
} from 'rxjs';
import type { Answer, Update } from './backend.js';
import { calendarOf, FEEDS, type Listing } from './listing.js';

const CLOCK_CHECK_MS = 1000;

/** A chain, or the risk of some underlyings, each with a status. */
interface WithStatus {
  readonly status?: Status;
  readonly underlyings?: readonly WithStatus[];
}

/** What is still warming stays so. */
function restated({ ...payload }: WithStatus, status: Status): WithStatus {
  if (payload.status && payload.status !== 'warming') payload.status = status;
  if (payload.underlyings) payload.underlyings = payload.underlyings.map((each) => restated(each, status));
  return payload;
}

/** Nearly every chain has the right status already, and is not parsed. */
function withStatus(answer: Answer, status: Status): Answer {
  if (answer.status === status || answer.status === 'warming') return answer;
  const payload = restated(JSON.parse(answer.json) as WithStatus, status);
  return { ...answer, status: payload.status, json: JSON.stringify(payload) };
}

/** Judges chains by the wall clock, and repeats the newest when the verdict changes between bars. */
function byWallClock(listing: Listing, now: () => number): MonoTypeOperatorFunction<Update> {
  const calendar = calendarOf(listing);
  return pipe(
    combineLatestWith(interval(CLOCK_CHECK_MS).pipe(startWith(0))),
    map(([update]) => ({
      update,
      status:
        update instanceof ProtocolError
          ? 'stale'
          : freshness({ calendar, newestBarEnd: update.time, now: now() }),
    })),
    distinctUntilChanged((a, b) => a.update === b.update && a.status === b.status),
    map(({ update, status }) => (update instanceof ProtocolError ? update : withStatus(update, status))),
  );
}

/** Ahead of a fault, repeats the newest chain as stale, for the client that reads chains and nothing else. */
function staleOnFault(): MonoTypeOperatorFunction<Update> {
  return pipe(
    scan((sent: Update[], update: Update) => {
      const previous = sent.at(-1);
      const interrupts = update instanceof ProtocolError && previous && !(previous instanceof ProtocolError);
      return interrupts ? [withStatus(previous, 'stale'), update] : [update];
    }, []),
    mergeMap((updates) => updates),
  );
}

/** The model knows only the bars' own clock. This adds what the server knows: the time of day, and its own faults. */
export function honestStatus(listing: Listing, now: () => number): MonoTypeOperatorFunction<Update> {
  return (listing.wallClock ?? FEEDS[listing.feed].wallClock)
    ? pipe(byWallClock(listing, now), staleOnFault())
    : staleOnFault();
}
