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
import type { Answer, Update } from '../backend.js';
import { calendarOf, FEEDS, type Listing } from '../listing.js';

const CLOCK_CHECK_MS = 1000;

/** Changes a serialised chain's status without parsing it. Quotes inside a JSON string are escaped, so none matches. */
function withStatus(answer: Answer, status: Status): Answer {
  return { ...answer, json: answer.json.replace(/"status":"(live|closed|stale)"/, `"status":"${status}"`) };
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
