import { InputError } from '@bellwether/core-math';
import { type Calendar, DAY_MS, dateOfDay, excerpt, zoneClock } from '@bellwether/market';
import { type DecimalMark, decimalMarkOf, readNumber } from './cells/number.js';
import { type TimeReading, readTime } from './cells/time.js';
import { refusal } from './errors.js';
import type { Report } from './report.js';

export type DateOrder = 'mdy' | 'dmy';

export const DATE_ORDER_WORDS = { mdy: 'month first', dmy: 'day first' };

/** How to read what can be read two ways, where a file does not show it. */
export interface Conventions {
  /** How to read a date such as 03/04/2026. */
  readonly dateOrder?: DateOrder;
  /** How to read a number such as 1,234. */
  readonly decimal?: DecimalMark;
}

/** Something in a file, and where. */
export interface Located<Value> {
  readonly line: number;
  readonly value: Value;
}

export function timeIn({ time, dayFirst }: Pick<TimeReading, 'time' | 'dayFirst'>, order: DateOrder): number {
  return order === 'dmy' ? dayFirst : time;
}

export function mixedDateOrders(dayFirst: string, monthFirst: string): InputError {
  return new InputError(
    `The date is day first on ${dayFirst} but month first on ${monthFirst}. Write all dates one way.`,
  );
}

export function doubtfulDate(place: string, monthFirst: number, dayFirst: number): InputError {
  const [mdy, dmy] = [monthFirst, dayFirst].map((time) => dateOfDay(Math.floor(time / DAY_MS)));
  return refusal(
    `The date on ${place} could be ${mdy} or ${dmy}. Say whether the month comes first, as US vendors write it, or the day.`,
    { option: 'dateOrder', value: 'mdy' },
    { option: 'dateOrder', value: 'dmy' },
  );
}

/** Each distinct text among these that is a date or a time, where it first stands. */
export function datesAmong(texts: Iterable<Located<string>>): Located<TimeReading>[] {
  const lines = new Map<string, number>();
  for (const { line, value } of texts) if (!lines.has(value)) lines.set(value, line);
  return [...lines].flatMap(([text, line]) => {
    const value = readTime(text);
    return value ? [{ line, value }] : [];
  });
}

type Dates = readonly Located<Pick<TimeReading, 'time' | 'dayFirst'>>[];

/** The order that a day past the 12th shows, if there is one. */
export function shownOrder(dates: Dates): DateOrder | undefined {
  if (dates.some(({ value }) => Number.isNaN(value.time))) return 'dmy';
  return dates.some(({ value }) => Number.isNaN(value.dayFirst)) ? 'mdy' : undefined;
}

/** The order that the dates show, or else `fallback`'s. If it matters and neither says, the file is refused. */
export function dateOrderOf(dates: Dates, fallback: () => DateOrder | undefined, report: Report): DateOrder {
  const place = ({ line }: Dates[number]): string => `${report.unit} ${line}`;
  const doubtful = dates.find(({ value }) => value.time !== value.dayFirst);
  if (!doubtful) return 'mdy';
  const dayFirst = dates.find(({ value }) => Number.isNaN(value.time));
  const monthFirst = dates.find(({ value }) => Number.isNaN(value.dayFirst));
  if (dayFirst && monthFirst) throw mixedDateOrders(place(dayFirst), place(monthFirst));
  const order = shownOrder(dates) ?? fallback();
  if (!order) throw doubtfulDate(place(doubtful), doubtful.value.time, doubtful.value.dayFirst);
  report.infer('dateOrder', order, `Read dates ${DATE_ORDER_WORDS[order]}.`);
  return order;
}

interface Numbers {
  readonly values: readonly Located<string>[];
  /** The file's other cells, which are asked if the values and the user leave the mark open. */
  readonly beside?: readonly string[];
  /** Whether the values are mostly whole, so that 1,000 is a thousand unless something shows otherwise. */
  readonly areCounts?: boolean;
  /** Whether the reader has no option for the mark. */
  readonly isFixed?: boolean;
}

const GROUPED = /^\D?[1-9]\d{0,2}([.,])(\d{3})$/;

/** The decimal mark that the numbers show, or else the one given. If it matters and neither says, the file is refused. */
export function decimalOf(
  { values, beside = [], areCounts, isFixed }: Numbers,
  given: DecimalMark | undefined,
  report: Report,
): DecimalMark {
  const mark = decimalMarkOf(values.map(({ value }) => value)) ?? given ?? decimalMarkOf(beside);
  const remedies = (isFixed ? [] : ['comma', 'point']).map((value) => ({ option: 'decimal', value }));
  const doubtful = values.find(({ value }) => {
    if (!areCounts)
      return !mark && value.includes(',') && readNumber(value, 'point') > readNumber(value, 'comma');
    const [, separator, digits = ''] = GROUPED.exec(value) ?? [];
    return separator === (mark === 'comma' ? ',' : '.') && (!mark || (!given && digits.endsWith('00')));
  });
  if (doubtful) {
    const what = `${excerpt(doubtful.value)} on ${report.unit} ${doubtful.line}`;
    if (!areCounts) {
      throw refusal(
        `The comma in ${what} could mark decimals or thousands. Write a point for decimals, and nothing for thousands.`,
        ...remedies,
      );
    }
    report.warn('doubtful-decimal', `Read ${what} as a decimal. If the mark is for thousands, remove it.`);
  }
  if (mark === 'comma') report.infer('decimal', mark, 'Read commas as decimal marks.');
  return mark ?? 'point';
}

/** What a date alone means for something that was seen: the end of that day's trading, so that nothing is known too early. */
export function endOfTrading(date: number, calendar: Calendar): number {
  const midnight = zoneClock(calendar.zone).toInstant(date + DAY_MS);
  return calendar.sessionAt(midnight) ? midnight : calendar.previousSession(midnight).close;
}
