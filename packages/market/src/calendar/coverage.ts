import type { Calendar } from './calendar.js';

/** A warning if any of these bar ends or expiries lies outside the dates whose holidays the calendar knows. */
export function coverageWarning(calendar: Calendar, times: readonly number[]): string | undefined {
  const { market, covers } = calendar;
  if (!covers) return undefined;
  const dates = times.map((time) => calendar.nextSession(time - 1).date).sort();
  const date = dates.findLast((each) => each > covers.to) ?? dates.find((each) => each < covers.from);
  if (!date) return undefined;
  const known = date > covers.to ? `up to ${covers.to}` : `from ${covers.from}`;
  return (
    `The ${market} calendar knows holidays only ${known}, so near ${date} it may count a closed day as a session. ` +
    'Add such days as closures, or use a calendar file that covers them.'
  );
}
