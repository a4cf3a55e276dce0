import { InputError } from '@bellwether/core-math';
import { type Calendar, BAR_MS, DAY_MS, dateOfDay, excerpt, zoneClock } from '@bellwether/market';
import { readDate } from '../tables/cells/date.js';
import { readTime, timeFault, type TimeReading } from '../tables/cells/time.js';
import { type DateOrder, endOfTrading, timeIn } from '../tables/conventions.js';
import type { Report } from '../tables/report.js';

const isWall = ({ kind }: TimeReading): boolean => kind === 'wall' || kind === 'date';

function reading(text: string, what: string): TimeReading {
  const read = readTime(text);
  if (!read)
    throw new InputError(
      text === '' ? `The ${what} is missing.` : `The ${what} ${excerpt(text)} ${timeFault(text)}.`,
    );
  return read;
}

/** When a quote was seen. */
export function seenAt(
  text: string,
  order: DateOrder,
  zone: string,
  calendar: Calendar,
  report: Report,
): number {
  const read = reading(text, 'time');
  const time = timeIn(read, order);
  if (!isWall(read)) return time;
  if (time % DAY_MS !== 0 || (read.kind === 'wall' && calendar.market === 'crypto')) {
    report.infer('timezone', zone, `Read times without an offset in ${zone}.`);
    return zoneClock(zone).toInstant(time);
  }
  report.note(
    'inferred-time',
    'The quotes have a date but no time, so they were taken as the last of that day.',
    { option: 'quotedAt' },
  );
  return endOfTrading(time, calendar);
}

/** An expiry as a date, or as an instant if it is the end of a bar. Any other time, such as 00:00 or 16:15, means its date. */
export function expiryOf(text: string, order: DateOrder, calendar: Calendar): string | number {
  const read = reading(text, 'expiry');
  const time = timeIn(read, order);
  const instant = isWall(read) ? zoneClock(calendar.zone).toInstant(time) : time;
  if (time % DAY_MS !== 0 && instant % BAR_MS === 0 && calendar.sessionAt(instant - 1)) return instant;
  const written = read.kind === 'epoch' ? undefined : readDate(text);
  return dateOfDay(
    written ? timeIn({ time: written.day, dayFirst: written.dayFirst }, order) : Math.floor(time / DAY_MS),
  );
}
