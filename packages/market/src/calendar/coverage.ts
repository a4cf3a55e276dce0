import { type Diagnostic, warning } from '../diagnostic.js';
import type { Calendar } from './calendar.js';
import { dayOfDate } from './days.js';

/** Time to get next year's holidays, before the usual monthly expiry passes the end. */
const NOTICE_DAYS = 30;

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

/** A warning if the session of this bar end is in the last days whose holidays the calendar knows. */
export function calendarEnding(calendar: Calendar, time: number): Diagnostic[] {
  const { market, covers } = calendar;
  if (!covers) return [];
  const daysLeft = dayOfDate(covers.to) - dayOfDate(calendar.nextSession(time - 1).date);
  if (daysLeft < 0 || daysLeft >= NOTICE_DAYS) return [];
  const message =
    `The ${market} calendar knows holidays only up to ${covers.to}, and will then count every weekday as a session. ` +
    'Use a calendar file that covers later dates.';
  return [warning('calendar-ending', message, { remedies: [{ option: 'calendar' }] })];
}
