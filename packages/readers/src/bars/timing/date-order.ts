import { type Calendar, DAY_MS, dateOfDay } from '@bellwether/market';
import { DATE_ORDER_WORDS, type DateOrder, doubtfulDate, mixedDateOrders } from '../../tables/conventions.js';
import { refusal } from '../../tables/errors.js';
import type { Report } from '../../tables/report.js';
import type { ReadBarsOptions } from '../options.js';
import type { Table } from '../rows/table.js';

function daysOf(times: Float64Array): number[] {
  const days = new Set<number>();
  for (const time of times) days.add(Math.floor(time / DAY_MS));
  return [...days].sort((a, b) => a - b);
}

/** With no day past the 12th to tell: read the wrong way, days in a row fall a month apart, or on a weekend. */
function plausibleOrder({ time, dayFirst }: Table, calendar: Calendar): DateOrder | undefined {
  const [mdy, dmy] = [time, dayFirst].map(daysOf).map((days) => ({
    leaps: days.filter((day, index) => index > 0 && day - days[index - 1] > 20).length,
    isOpen: days.every((day) => calendar.sessionOn(dateOfDay(day))),
  }));
  if (mdy.leaps !== dmy.leaps) {
    const [order, closer, other] =
      mdy.leaps < dmy.leaps ? (['mdy', mdy, dmy] as const) : (['dmy', dmy, mdy] as const);
    return closer.isOpen || !other.isOpen ? order : undefined;
  }
  if (mdy.isOpen === dmy.isOpen) return undefined;
  return mdy.isOpen ? 'mdy' : 'dmy';
}

/** 26/03/12 and 26/03/13, read with the year last, are a year apart. */
function seemsYearFirst(times: Float64Array): boolean {
  let changes = 0;
  let leaps = 0;
  for (let row = 1; row < times.length; row++) {
    const days = Math.abs(Math.floor(times[row] / DAY_MS) - Math.floor(times[row - 1] / DAY_MS));
    if (days > 0) changes++;
    if (days > 300) leaps++;
  }
  return leaps > changes / 2;
}

/** Settles whether dates such as 03/04/2026 are month first or day first, and leaves the result in `table.time`. */
export function settleDateOrder(
  table: Table,
  { dateOrder, calendar }: ReadBarsOptions,
  report: Report,
): DateOrder | undefined {
  const differing = table.time.findIndex((time, row) => time !== table.dayFirst[row]);
  if (differing < 0) return dateOrder;
  const where = (row: number): string => `${report.unit} ${table.line[row]}`;
  const against = { mdy: table.time.findIndex(Number.isNaN), dmy: table.dayFirst.findIndex(Number.isNaN) };
  if (against.mdy >= 0 && against.dmy >= 0) throw mixedDateOrders(where(against.mdy), where(against.dmy));

  const shown = against.mdy === against.dmy ? undefined : against.mdy < 0 ? 'mdy' : 'dmy';
  const order = dateOrder ?? shown ?? plausibleOrder(table, calendar);
  if (!order) throw doubtfulDate(where(differing), table.time[differing], table.dayFirst[differing]);
  if (against[order] >= 0) {
    throw refusal(
      `The date on ${where(against[order])} cannot be ${DATE_ORDER_WORDS[order]}. Give no order.`,
      { option: 'dateOrder' },
    );
  }
  if (order === 'dmy') table.time.set(table.dayFirst);
  if (dateOrder) return order;
  if (seemsYearFirst(table.time)) {
    throw refusal(
      `From ${where(differing)} on, each date is a year or more from the last. ` +
        `If the year comes first, write it in four digits; if not, give the order.`,
      { option: 'dateOrder', value: order },
    );
  }
  const reason = shown ? '' : ', which fits the calendar better';
  report.infer(
    'dateOrder',
    order,
    `Read dates ${DATE_ORDER_WORDS[order]}${reason}.`,
    ...(shown ? [] : [{ option: 'dateOrder' }]),
  );
  return order;
}
