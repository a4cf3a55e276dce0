import { type Calendar, BAR_MS } from '@bellwether/market';

export interface FreshnessQuestion {
  readonly calendar: Calendar;
  /** The end of the newest bar, if there is one. */
  readonly newestBarEnd: number | undefined;
  readonly now: number;
  /** How long after its end a bar may take to arrive. A minute by default. */
  readonly graceMs?: number;
}

/**
 * Whether prices built on the newest bar are current by the wall clock. They stay `closed` from the opening bell, or
 * the end of a break, until the first bar arrives or is overdue, because they are still those from before it.
 */
export function freshness({
  calendar,
  newestBarEnd = -Infinity,
  now,
  graceMs = 60_000,
}: FreshnessQuestion): 'live' | 'stale' | 'closed' {
  const session = calendar.sessionAt(now);
  if (!session) return 'closed';
  const dueEnd = Math.floor((now - graceMs) / BAR_MS) * BAR_MS;
  if (calendar.sessionAt(dueEnd - BAR_MS)) return newestBarEnd >= dueEnd ? 'live' : 'stale';
  const pause = session.breaks?.findLast(({ end }) => end <= now);
  if (newestBarEnd > (pause?.end ?? session.open)) return 'live';
  return newestBarEnd >= (pause?.start ?? calendar.previousSession(now).close) ? 'closed' : 'stale';
}
