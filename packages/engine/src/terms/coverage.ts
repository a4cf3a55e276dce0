import { type Calendar, type Diagnostic, coverageWarning, warning } from '@bellwether/market';

/** A warning if any of these bar ends or expiries lies outside the dates whose holidays the calendar knows. */
export function uncoveredDates(calendar: Calendar, times: readonly number[]): Diagnostic[] {
  const message = coverageWarning(calendar, times);
  const remedies = [{ option: 'closures' }, { option: 'calendar' }];
  return message === undefined ? [] : [warning('calendar-uncovered', message, { remedies })];
}
