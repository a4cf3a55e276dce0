import { memoise } from '@bellwether/core-math';
import { DAY_MS, FIRST_YEAR, LAST_YEAR, isPlausibleTime, zoneClock } from '@bellwether/market';
import { type ClockReading, readClock } from './clock.js';
import { readDate } from './date.js';
import { readNumber } from './number.js';

/**
 * How much a cell says. A `date` has no time of day and a `wall` time no zone. An `epoch` and a `utc` time are
 * instants if their writer knew its zone; an `offset` shows that it did.
 */
export type TimeKind = 'date' | 'wall' | 'epoch' | 'utc' | 'offset';

export interface TimeReading {
  readonly kind: TimeKind;
  /** Milliseconds, reading 03/04/2026 month first. NaN if only the other order gives a date. */
  readonly time: number;
  /** The same, reading it day first. */
  readonly dayFirst: number;
}

/** Spreadsheets count days from 1899-12-30. These bounds are the years 1982 and 2091. */
const SERIAL = { unixEpoch: 25_569, least: 30_000, most: 70_000 };

/** A spreadsheet shows a long number as 1.64E+12, and saves only those digits. */
export const ROUNDED_EPOCH = /^\d([.,]\d{0,7})?e\+?\d+$/i;

/** Digits too few or too many to be YYYYMMDDHHMM or YYYYMMDDHHMMSS. */
const EPOCH = /^(\d{10}|\d{13}|\d{15,})$/;

/** A file repeats the same few times of day on every date. */
const clockOf = memoise(readClock, 10_000);

function readCount(text: string): TimeReading | undefined {
  const count = ROUNDED_EPOCH.test(text) ? NaN : readNumber(text, 'point');
  if (count >= SERIAL.least && count < SERIAL.most) {
    // A serial is saved with as few as five decimals, which is to within half a second.
    const time = Math.round((count - SERIAL.unixEpoch) * 86_400) * 1000;
    return { kind: Number.isInteger(count) ? 'date' : 'wall', time, dayFirst: time };
  }
  // Seconds, milliseconds, microseconds and nanoseconds give plausible years for ranges that do not overlap.
  const time = [count * 1000, count, count / 1000, count / 1e6].find(isPlausibleTime);
  return time === undefined
    ? undefined
    : { kind: 'epoch', time: Math.round(time), dayFirst: Math.round(time) };
}

function onDay(day: number, { sinceMidnightMs, zone = 0 }: ClockReading): number {
  const wall = day * DAY_MS + sinceMidnightMs;
  if (typeof zone === 'number' || Number.isNaN(wall)) return wall - Number(zone);
  return zoneClock(zone).toInstant(wall);
}

function kindOf({ zone }: ClockReading): TimeKind {
  if (zone === undefined) return 'wall';
  return zone === 0 ? 'utc' : 'offset';
}

/** A date, a date and time, an epoch or a spreadsheet's serial. `clockText` is a time of day from another column. */
export function readTime(text: string, clockText?: string): TimeReading | undefined {
  const date = EPOCH.test(text) ? undefined : readDate(text);
  if (!date) {
    const count = readCount(text);
    if (clockText === undefined || !count) return count;
    return count.time % DAY_MS === 0 ? readTime(new Date(count.time).toISOString(), clockText) : undefined;
  }
  if (clockText === undefined && date.length === text.length) {
    return { kind: 'date', time: date.day * DAY_MS, dayFirst: date.dayFirst * DAY_MS };
  }
  const clock = clockOf(clockText ?? text.slice(date.length));
  return (
    clock && { kind: kindOf(clock), time: onDay(date.day, clock), dayFirst: onDay(date.dayFirst, clock) }
  );
}

/** Why `readTime` cannot read a text, to follow it in a message. */
export function timeFault(text: string): string {
  const isOutOfRange = (year: string): boolean => +year < FIRST_YEAR || +year > LAST_YEAR;
  const inRange = text.replace(/(?<![\d:.]|:\d\d ?[+-])\d{4}|(?<=\.\d\d?\.)\d{4}/, (year) =>
    isOutOfRange(year) ? '2000' : year,
  );
  return /^-?\d{9,}$/.test(text) || (inRange !== text && readTime(inRange))
    ? `is outside the years ${FIRST_YEAR} to ${LAST_YEAR}`
    : 'is not a date and time';
}
