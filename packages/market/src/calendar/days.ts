export const MINUTE_MS = 60_000;
export const HOUR_MS = 3_600_000;
export const DAY_MS = 86_400_000;
/** Rates and volatilities are annual on ACT/365. */
export const YEAR_MS = 365 * DAY_MS;

/** Dates outside these years are taken for mistakes, which also bounds every cache keyed by day. */
export const FIRST_YEAR = 1980;
export const LAST_YEAR = 2199;

const EARLIEST = Date.UTC(FIRST_YEAR, 0, 1);
const LATEST = Date.UTC(LAST_YEAR + 1, 0, 1);

export function isPlausibleTime(time: number): boolean {
  return time >= EARLIEST && time < LATEST;
}

/** A date as whole days since 1970-01-01, or NaN if there is no such date. Months count from 1. */
export function dayNumber(year: number, month: number, day: number): number {
  if (year < FIRST_YEAR || year > LAST_YEAR || month < 1 || month > 12 || day < 1) return NaN;
  const time = Date.UTC(year, month - 1, day);
  return time < Date.UTC(year, month, 1) ? time / DAY_MS : NaN;
}

/** The day number of YYYY-MM-DD, or NaN. */
export function dayOfDate(date: string): number {
  const parts = /^(\d{4})-(\d\d)-(\d\d)$/.exec(date);
  return parts ? dayNumber(+parts[1], +parts[2], +parts[3]) : NaN;
}

/** A day number as YYYY-MM-DD. */
export function dateOfDay(day: number): string {
  return new Date(day * DAY_MS).toISOString().slice(0, 10);
}

export const Weekday = { Sunday: 0, Monday: 1, Thursday: 4, Friday: 5, Saturday: 6 } as const;

export const WEEKDAY_NAMES = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];

export function weekdayOf(day: number): number {
  return (((day + Weekday.Thursday) % 7) + 7) % 7;
}
