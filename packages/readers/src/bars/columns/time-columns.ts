import { InputError } from '@bellwether/core-math';
import { DAY_MS, MINUTE_MS, excerpt } from '@bellwether/market';
import { readClock } from '../../tables/cells/clock.js';
import { readDate } from '../../tables/cells/date.js';
import { readNumber } from '../../tables/cells/number.js';
import { readTime, ROUNDED_EPOCH, timeFault, type TimeReading } from '../../tables/cells/time.js';
import { zoneInLabel } from '../../tables/cells/zone-names.js';
import type { Report } from '../../tables/report.js';
import { cellAt, type Row } from '../../tables/rows/row.js';
import { bestOf, shareOf } from '../../tables/votes.js';
import type { Stamp } from '../options.js';
import { meaningOf } from './names.js';

/** One column of times, or a column of dates and one of times of day. */
export interface TimeColumns {
  readonly columns: readonly number[];
  /** What their names say, if anything. */
  readonly stamp?: Stamp;
  readonly zone?: string;
  read(row: Row): TimeReading | undefined;
}

const MOST = 0.5;
const MAX_COLUMNS = 200;

/** Names that say nothing, and may head a column of epochs. */
const UNTELLING = /^(|index|id|ticks|unnamed.*|level_0|\d)$/i;

/** Turns a column's way of writing a time of day into one that `readClock` knows. */
function clockSpelling(cells: readonly string[]): (cell: string) => string {
  if (shareOf(cells, (cell) => /^0[.,]\d{3,}$/.test(cell)) > MOST) {
    // A spreadsheet's fraction of a day.
    return (cell) => {
      const seconds = Math.round(readNumber(cell, 'point') * 86_400);
      return seconds >= 0 && seconds < 86_400 ? new Date(seconds * 1000).toISOString().slice(11, 19) : cell;
    };
  }
  // 930 and 93000 are both 09:30, with the leading zero lost.
  const digits = cells.some((cell) => /^\d{5,6}$/.test(cell)) ? 6 : 4;
  return (cell) => (/^\d+$/.test(cell) ? cell.padStart(digits, '0') : cell);
}

function candidates(rows: readonly Row[], names: readonly string[] | undefined): TimeColumns[] {
  const all = [...(names ?? rows[0].cells).keys()].slice(0, MAX_COLUMNS);
  const cellsOf = (column: number): string[] => rows.map((row) => cellAt(row, column));
  const isNamedTime = (column: number): boolean => meaningOf(names?.[column] ?? '').role === 'time';
  const labelled = (...columns: number[]): Omit<TimeColumns, 'read'> => {
    const label = columns.map((column) => names?.[column] ?? '').join(' ');
    return { columns, stamp: meaningOf(label).stamp, zone: zoneInLabel(label) };
  };

  // Any number might pass for an epoch or a serial, so a number is a time only where one is expected.
  const dated = all.filter((column) => {
    const takesNumbers = names
      ? column === 0 || isNamedTime(column) || UNTELLING.test(names[column])
      : column <= 2;
    return (
      shareOf(cellsOf(column), (cell) =>
        takesNumbers ? !!readTime(cell) : /\D/.test(cell) && !!readDate(cell),
      ) > MOST
    );
  });
  return dated.flatMap((column): TimeColumns[] => {
    const alone = { ...labelled(column), read: (row: Row) => readTime(cellAt(row, column)) };
    const isMidnight = (cell: string): boolean => {
      const reading = readTime(cell);
      return !reading || (reading.time || reading.dayFirst) % DAY_MS === 0;
    };
    if (!cellsOf(column).every(isMidnight)) return [alone];
    const pairs = all.flatMap((other) => {
      const cells = cellsOf(other);
      const spell = clockSpelling(cells);
      const takesNumbers = names ? isNamedTime(other) : other === column + 1;
      const isClock = (cell: string): boolean =>
        (cell.includes(':') || (takesNumbers && !/^\d+\.\d\d$/.test(cell))) && !!readClock(spell(cell));
      if (other === column || shareOf(cells, isClock) <= MOST) return [];
      return [
        {
          ...labelled(column, other),
          read: (row: Row) => readTime(cellAt(row, column), spell(cellAt(row, other))),
        },
      ];
    });
    return [...pairs, alone];
  });
}

/** Of several times in a row, the bar's own varies from row to row and falls on the minute. Then the more exact, the better. */
function merit(time: TimeColumns, rows: readonly Row[], names: readonly string[] | undefined): number {
  const readings = rows.flatMap((row) => time.read(row) ?? []);
  const times = readings.map((reading) => reading.time || reading.dayFirst);
  const virtues = [
    readings.some(({ kind }) => kind !== 'date'),
    new Set(times).size > 1,
    shareOf(times, (at) => at % MINUTE_MS === 0) > MOST,
    time.stamp !== 'end',
    // Without names, a second time is as likely the bar's end as a better start.
    names && meaningOf(names[time.columns[0]]).role === 'time',
    names && readings.some(({ kind }) => kind === 'offset'),
    names && readings.some(({ kind }) => kind === 'epoch' || kind === 'utc'),
    time.zone,
  ];
  return virtues.reduce((score: number, virtue) => 2 * score + (virtue ? 1 : 0), 0);
}

/** Finds the time of a bar. Values decide which columns hold times, and names help to choose among them. */
export function findTimeColumns(
  rows: readonly Row[],
  names: readonly string[] | undefined,
  report: Report,
): TimeColumns {
  const [first] = rows;
  const where = `${report.unit} ${first.line}`;
  const time = bestOf(candidates(rows, names), (candidate) => merit(candidate, rows, names));
  if (!time || !rows.some((row) => time.read(row))) {
    const cell = cellAt(first, Math.max(0, names?.findIndex((name) => meaningOf(name).role === 'time') ?? 0));
    throw new InputError(
      ROUNDED_EPOCH.test(cell)
        ? `The time ${excerpt(cell)} on ${where} has lost its last digits, as happens in a spreadsheet. Use the original export.`
        : `No column holds a date and time: ${where} has ${excerpt(cell)}, which ${timeFault(cell)}. Write times as 2026-03-10T14:30:00Z or as epochs.`,
    );
  }
  if (rows.every((row) => (time.read(row)?.kind ?? 'date') === 'date')) {
    throw new InputError(
      `These look like daily bars: ${where} has the date ${excerpt(cellAt(first, time.columns[0]))} and no time of day. Export five-minute or one-minute bars.`,
    );
  }
  return time;
}
