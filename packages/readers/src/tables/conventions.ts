import { InputError, type Remedy } from '@bellwether/core-math';
import { DAY_MS, dateOfDay, excerpt } from '@bellwether/market';
import { type DecimalMark, decimalMarkOf, readNumber } from './cells/number.js';
import type { TimeReading } from './cells/time.js';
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

/** The order that a day past the 12th shows, or else `fallback`'s. If it matters and neither says, the file is refused. */
export function dateOrderOf(
  dates: readonly Located<Pick<TimeReading, 'time' | 'dayFirst'>>[],
  fallback: () => DateOrder | undefined,
  report: Report,
): DateOrder {
  const { unit } = report;
  const doubtful = dates.find(({ value }) => value.time !== value.dayFirst);
  if (!doubtful) return 'mdy';
  const dayFirst = dates.find(({ value }) => Number.isNaN(value.time));
  const monthFirst = dates.find(({ value }) => Number.isNaN(value.dayFirst));
  if (dayFirst && monthFirst) throw mixedDateOrders(`${unit} ${dayFirst.line}`, `${unit} ${monthFirst.line}`);
  const order = dayFirst ? 'dmy' : monthFirst ? 'mdy' : fallback();
  if (order) {
    report.infer('dateOrder', order, `Read dates ${DATE_ORDER_WORDS[order]}.`);
    return order;
  }
  throw doubtfulDate(`${unit} ${doubtful.line}`, doubtful.value.time, doubtful.value.dayFirst);
}

/** The decimal mark that the numbers show, or else the one given. If it matters and neither says, the file is refused. */
export function decimalOf(
  numbers: readonly Located<string>[],
  given: DecimalMark | undefined,
  report: Report,
  remedies: readonly Remedy[] = [
    { option: 'decimal', value: 'comma' },
    { option: 'decimal', value: 'point' },
  ],
): DecimalMark {
  const mark = decimalMarkOf(numbers.map(({ value }) => value)) ?? given;
  const doubtful = numbers.find(
    ({ value }) => value.includes(',') && readNumber(value, 'point') > readNumber(value, 'comma'),
  );
  if (!mark && doubtful) {
    throw refusal(
      `The comma in ${excerpt(doubtful.value)} on ${report.unit} ${doubtful.line} could mark decimals or thousands. ` +
        'Write a point for decimals, and nothing for thousands.',
      ...remedies,
    );
  }
  if (mark === 'comma') report.infer('decimal', mark, 'Read commas as decimal marks.');
  return mark ?? 'point';
}
