import { groupBy } from '@bellwether/core-math';
import { type Calendar, DAY_MS, zoneClock } from '@bellwether/market';
import { type TimeReading, readTime } from '../tables/cells/time.js';
import {
  type DateOrder,
  dateOrderOf,
  datesAmong,
  endOfTrading,
  shownOrder,
  timeIn,
} from '../tables/conventions.js';
import { type Report, Tally } from '../tables/report.js';
import type { Row } from '../tables/rows/row.js';
import { HEADINGS } from './headings.js';
import type { PositionRow } from './position-rows.js';

/** The time that a title or a footer gives, with its date first. */
function statedIn({ cells }: Row): string | undefined {
  return HEADINGS.dated
    .exec(cells.filter(Boolean).join(' ').slice(0, 300))?.[1]
    .replace(/^(\d\d?:\d\d.*?),? (\d+[-/]\d+[-/]\d+)$/, '$2 $1');
}

function instantOf(reading: TimeReading, order: DateOrder, calendar: Calendar): number {
  const time = timeIn(reading, order);
  if (reading.kind !== 'date' && reading.kind !== 'wall') return time;
  return time % DAY_MS === 0 ? endOfTrading(time, calendar) : zoneClock(calendar.zone).toInstant(time);
}

/** The rows of a file's last day, where it lists the book on several. */
export function latestRows(
  rows: readonly PositionRow[],
  given: DateOrder | undefined,
  report: Report,
): Set<PositionRow> {
  const dates = datesAmong(rows.map(({ line, heldAt }) => ({ line, value: heldAt })));
  if (dates.length < 2) return new Set(rows);
  const order = dateOrderOf(dates, () => given, report);
  const dayOf = ({ heldAt }: PositionRow): number => {
    const reading = readTime(heldAt);
    return reading ? Math.floor(timeIn(reading, order) / DAY_MS) : NaN;
  };
  const last = Math.max(...dates.map(({ value }) => Math.floor(timeIn(value, order) / DAY_MS)));
  const days = groupBy(rows, (row) => dayOf(row) < last);
  const earlier = new Tally();
  for (const { line } of days.get(true) ?? []) earlier.add(line);
  if (earlier.count > 0)
    report.warn(
      'earlier-days',
      `Skipped the positions of days before the file's last (${earlier.where(report)}).`,
    );
  return new Set(days.get(false));
}

/** When the book was as listed, by a column, a title or a footer. A date that could be read two ways is not used. */
export function heldAtOf(
  rows: readonly PositionRow[],
  text: readonly Row[],
  given: DateOrder | undefined,
  calendar: Calendar,
  report: Report,
): number | undefined {
  const written = [rows.find(({ heldAt }) => heldAt)?.heldAt, ...text.map(statedIn)].filter(
    (each) => each !== undefined,
  );
  const expiries = datesAmong(rows.map(({ line, expiry }) => ({ line, value: expiry })));
  for (const each of written) {
    const value = readTime(each);
    if (!value) continue;
    // A broker that gives Eastern time puts the month first.
    const isSure = value.time === value.dayFirst || /\bE[SD]?T$/.test(each);
    const order = shownOrder([{ line: 0, value }]) ?? (isSure ? 'mdy' : (shownOrder(expiries) ?? given));
    if (order) return instantOf(value, order, calendar);
    report.note('doubtful-date-order', "The file's own date could be read two ways, so it is not used.", {
      option: 'dateOrder',
    });
  }
  return undefined;
}
