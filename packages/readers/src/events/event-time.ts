import { InputError } from '@bellwether/core-math';
import {
  type Calendar,
  type EventKind,
  DAY_MS,
  FIRST_YEAR,
  HOUR_MS,
  LAST_YEAR,
  MINUTE_MS,
  dateOfDay,
  excerpt,
  isCorporateAction,
  zoneClock,
} from '@bellwether/market';
import { readDate } from '../tables/cells/date.js';
import { readTime, type TimeReading } from '../tables/cells/time.js';
import { type DateOrder, timeIn } from '../tables/conventions.js';

const BEFORE_OPEN = String.raw`bmo|pre[- ]?(?:market|open)|before[ _-]?(?:the )?(?:market[ _-])?(?:open|bell|market)`;
const AFTER_CLOSE = String.raw`amc|post[- ]?(?:market|close)|after[ _-]?(?:the )?(?:market[ _-])?(?:close|bell|market|hours)`;
const TIMING = new RegExp(String.raw`[\s,_(-]{0,4}(?:time-)?(?:(${BEFORE_OPEN})|(${AFTER_CLOSE}))\)?$`, 'i');

/** US releases keep fixed hours, in New York. */
const RELEASE_HOURS: Partial<Record<EventKind, number>> = { fed: 14, cpi: 8.5, jobs: 8.5 };

/** As "4:05" is written for five past four in the afternoon. No news is scheduled for the small hours. */
const TWELVE_HOUR = /[ T][1-5]:\d\d(:\d\d)?$/;

interface WrittenTime {
  readonly reading: TimeReading;
  /** The date as written, at midnight UTC, whatever offset follows it. */
  readonly date: Pick<TimeReading, 'time' | 'dayFirst'>;
  readonly edge?: 'open' | 'close';
}

/** Whether a cell says only "before the open" or "after the close". */
export function isTiming(text: string): boolean {
  return TIMING.exec(text)?.index === 0;
}

/** A time as a table may hold it, or a date with `bmo` or `amc`. */
export function readEventTime(text: string): WrittenTime | undefined {
  const timing = TIMING.exec(text);
  const rest = text.slice(0, timing?.index);
  const exact = readTime(rest);
  if (!exact) return undefined;
  // A spreadsheet's serial may be cut short, and 15:59:54 is not after the close.
  const minute = Math.round(exact.time / MINUTE_MS) * MINUTE_MS;
  const reading =
    exact.kind === 'wall' && !readDate(rest) ? { ...exact, time: minute, dayFirst: minute } : exact;
  const utcDay = Math.floor(reading.time / DAY_MS);
  const { day, dayFirst } = (reading.kind === 'epoch' ? undefined : readDate(rest)) ?? {
    day: utcDay,
    dayFirst: utcDay,
  };
  const edge = timing?.[1] ? 'open' : 'close';
  return {
    reading,
    date: { time: day * DAY_MS, dayFirst: dayFirst * DAY_MS },
    edge: timing ? edge : undefined,
  };
}

function onlyOrder({ date: { time, dayFirst } }: WrittenTime, text: string): DateOrder {
  if (time === dayFirst || Number.isNaN(dayFirst)) return 'mdy';
  if (Number.isNaN(time)) return 'dmy';
  throw new InputError(
    `${excerpt(text)} could be ${dateOfDay(time / DAY_MS)} or ${dateOfDay(dayFirst / DAY_MS)}. Write it so.`,
  );
}

function exDateOpen(kind: EventKind, date: string, calendar: Calendar): number {
  const session = calendar.sessionOn(date);
  if (session) return session.open;
  const noon = zoneClock(calendar.zone).toInstant(Date.parse(date) + 12 * HOUR_MS);
  throw new InputError(
    `The ${kind === 'split' ? "split's date" : 'ex-date'} ${date} has no session: it is ${calendar.closureOn(date)}. ` +
      `The sessions either side are ${calendar.previousSession(noon).date} and ${calendar.nextSession(noon).date}.`,
  );
}

/** Tokyo opens at midnight UTC, and a coin trades through it. */
function isTrading(instant: number, calendar: Calendar): boolean {
  return calendar.sessionAt(instant) !== undefined || calendar.sessionAt(instant - 1) !== undefined;
}

/** The instant of an event, to the second. Without an `order`, a date must be one that can be read only one way. */
export function eventTime(kind: EventKind, text: string, calendar: Calendar, order?: DateOrder): number {
  const isExDate = isCorporateAction(kind);
  const written = readEventTime(text);
  if (!written) {
    const forms = isExDate ? '2026-03-12' : '2026-03-12T08:30, 2026-03-12 bmo or 2026-03-12 amc';
    throw new InputError(
      `${excerpt(text)} is not a date or time between ${FIRST_YEAR} and ${LAST_YEAR}. Write ${forms}.`,
    );
  }
  const { reading, edge } = written;
  const clock = zoneClock(calendar.zone);
  const [time, midnight] = [reading, written.date].map((at) => timeIn(at, order ?? onlyOrder(written, text)));
  const writtenDate = dateOfDay(midnight / DAY_MS);
  const isWall = reading.kind === 'date' || reading.kind === 'wall';
  const instant = Math.floor((isWall ? clock.toInstant(time) : time) / 1000) * 1000;
  const wall = clock.toWall(instant);
  // A spreadsheet or a data frame writes a bare date as its midnight, and a vendor as midnight UTC, which another zone shows as the evening before.
  const isMidnight =
    !isWall &&
    kind !== 'news' &&
    !isTrading(instant, calendar) &&
    (instant % DAY_MS === 0 || wall % DAY_MS === 0);
  const isDate = isMidnight || (isWall && time === midnight);
  const date = isMidnight ? dateOfDay((wall % DAY_MS === 0 ? wall : instant) / DAY_MS) : writtenDate;

  if (isExDate) {
    if (edge === 'close') {
      throw new InputError(
        `A ${kind} is dated by the first session at the new price, not by the close before it.`,
      );
    }
    if (!isWall && calendar.sessionAt(instant)?.open === instant) return instant;
    return exDateOpen(kind, date, calendar);
  }
  if (isMidnight && date !== writtenDate && wall % DAY_MS !== 0) {
    throw new InputError(
      `${excerpt(text)} is midnight UTC, which vendors write for the date ${date} with no time. Write ${date} bmo for before the open, or ${date} amc for after the close.`,
    );
  }
  const hours = calendar.zone === 'America/New_York' ? RELEASE_HOURS[kind] : undefined;
  if (isDate && !edge && hours !== undefined) return clock.toInstant(Date.parse(date) + hours * HOUR_MS);
  if (isDate || edge) {
    const session = calendar.sessionOn(date);
    if (!session) return calendar.nextSession(clock.toInstant(Date.parse(date))).open;
    if (edge) return session[edge];
    throw new InputError(
      `${excerpt(text)} does not say when in the day. Add a time, or bmo for before the open, or amc for after the close.`,
    );
  }
  if (isWall && TWELVE_HOUR.test(text)) {
    throw new InputError(`${excerpt(text)} could be morning or afternoon. Add AM or PM.`);
  }
  return instant;
}
