import { InputError } from '@bellwether/core-math';
import { excerpt } from '../text.js';
import type { Calendar } from './calendar.js';
import { DAY_MS, dayOfDate, FIRST_YEAR, HOUR_MS, LAST_YEAR, MINUTE_MS } from './days.js';
import { zoneClock } from './zone.js';

const ISO_TIME =
  /^(\d{4}-\d\d-\d\d)(?:[T ]([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d(?:\.\d{1,9})?))? ?(?:(Z)|([+-])([01]\d)(?::?([0-5]\d))?)?)?$/i;

/** An ISO 8601 time as epoch milliseconds. Without an offset it is in the market's zone, and a bare date is midnight there. */
export function parseTime(text: string, calendar: Calendar): number {
  const parts: (string | undefined)[] = ISO_TIME.exec(text.trim()) ?? [];
  const [, date = '', hour = 0, minute = 0, second = 0, utc, sign, offsetHour = 0, offsetMinute = 0] = parts;
  const wall = dayOfDate(date) * DAY_MS + +hour * HOUR_MS + +minute * MINUTE_MS + Math.floor(+second * 1000);
  if (Number.isNaN(wall)) {
    throw new InputError(
      `${excerpt(text)} is not a date or time between ${FIRST_YEAR} and ${LAST_YEAR}. ` +
        `Write 2026-03-10, 2026-03-10T11:30 (${calendar.zone} time) or 2026-03-10T15:30:00Z.`,
    );
  }
  if (!utc && !sign) return zoneClock(calendar.zone).toInstant(wall);
  return wall - (sign === '-' ? -1 : 1) * (+offsetHour * HOUR_MS + +offsetMinute * MINUTE_MS);
}

/** ISO 8601 in UTC, to the second: 2026-03-10T15:30:00Z. */
export function formatTime(time: number): string {
  return `${new Date(time).toISOString().slice(0, -5)}Z`;
}
