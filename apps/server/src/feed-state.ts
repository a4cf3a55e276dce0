import { BAR_MS, barStarts, type Calendar } from '@bellwether/market';
import type { Chain } from '@bellwether/protocol';
import { calendarOf, FEEDS, isOnWallClock, type Listing } from './listing.js';

const MINUTE_MS = 60_000;
/** Posts that keep their own clock may come from a delayed source. */
const POSTS_GRACE_MS = 30 * MINUTE_MS;
/** Posted bars older than this are history that is being played, and not a feed that has stopped. */
const HISTORY_AGE_MS = 7 * 24 * 60 * MINUTE_MS;

/** The end of the last bar to have ended by a time. */
function lastBarEnd(calendar: Calendar, time: number): number {
  const start = barStarts(calendar.nextSession(time)).findLast((each) => each + BAR_MS <= time);
  return start === undefined ? calendar.previousSession(time).close : start + BAR_MS;
}

/** What `status` cannot say: a feed that stopped at noon is `closed` by the evening, and an ended replay stays `live`. */
export function feedStateOf(listing: Listing, barsEnd: number | undefined, now: number): Chain['feedState'] {
  if (barsEnd === undefined) return undefined;
  if (barsEnd >= (listing.endsAt ?? Infinity)) return 'ended';
  const strict = isOnWallClock(listing);
  if (!strict && (FEEDS[listing.feed].kind !== 'live' || now - barsEnd > HISTORY_AGE_MS)) return undefined;
  const due = now - (strict ? MINUTE_MS : POSTS_GRACE_MS);
  return barsEnd + BAR_MS <= due && barsEnd < lastBarEnd(calendarOf(listing), due) ? 'stale' : undefined;
}
