import { InputError } from '@bellwether/core-math';
import { DAY_MS, HOUR_MS, MINUTE_MS, plural } from '@bellwether/market';
import type { Report } from '../../tables/report.js';
import type { Table } from '../rows/table.js';

const NEARLY_ALL = 0.9;

/** A day to four decimals is 8.64 s, and a time is rounded to the second once more when it is read. */
const FOUR_DECIMALS_MS = 9500;
const THREE_DECIMALS_MS = 86_400;

const nearest = (time: number, unit: number): number => Math.round(time / unit) * unit;
const isNear = (time: number, unit: number, tolerance: number): boolean =>
  Math.abs(time - nearest(time, unit)) <= tolerance;

/** Rounds times to the second. Returns whether they all named the last instant of a minute, as 09:34:59.999 does. */
export function roundTimes({ time }: Table): boolean {
  const lastInstants = time.reduce((count, at) => count + Number(at % MINUTE_MS >= 59_000), 0);
  const areEnds = lastInstants >= NEARLY_ALL * time.length;
  for (let row = 0; row < time.length; row++) time[row] = nearest(time[row], areEnds ? MINUTE_MS : 1000);
  return areEnds;
}

/** A spreadsheet saves a time as a fraction of a day, and only to the decimals that it shows. Four still tell the minute. */
export function restoreMinutes(table: Table, report: Report): void {
  const { time } = table;
  const stray = time.filter((at) => at % MINUTE_MS !== 0);
  const mostly = (passes: (at: number) => boolean): boolean =>
    stray.filter(passes).length >= NEARLY_ALL * stray.length;
  const isCutTo = (unit: number): boolean => stray.length >= 5 && mostly((at) => isNear(at, unit, 500));
  if (isCutTo(THREE_DECIMALS_MS)) {
    throw new InputError(
      `The time on ${report.unit} ${table.line[time.indexOf(stray[0])]} is a spreadsheet's serial with too few decimals to tell the minute. ` +
        'Save it with five or more, or as a date and time.',
    );
  }
  const isCommon = stray.length >= Math.max(2, time.length / 5) || isCutTo(THREE_DECIMALS_MS / 10);
  if (!isCommon || !mostly((at) => isNear(at, MINUTE_MS, FOUR_DECIMALS_MS))) return;
  for (const [row, at] of time.entries()) {
    if (isNear(at, MINUTE_MS, FOUR_DECIMALS_MS)) time[row] = nearest(at, MINUTE_MS);
  }
  report.note(
    'repaired-rows',
    `Rounded ${plural(stray.length, 'time')} to the minute, as a spreadsheet's serials need when they are cut short.`,
  );
}

/** Refuses times from a twelve-hour clock without AM or PM. Read as they stand, they lose every afternoon. */
export function checkTwelveHourClock({ time, line }: Table, report: Report): void {
  const hourOf = (at: number): number => Math.floor((at % DAY_MS) / HOUR_MS);
  const hours = new Set<number>();
  for (const at of time) {
    if (hours.add(hourOf(at)).has(0) || hourOf(at) > 12) return;
  }
  if (!hours.has(1) || !hours.has(12)) return;
  // Either 1:00 follows 12:55, or the rows were sorted and leave the hours between the close and the open empty.
  const turn = time.findIndex(
    (at, row) =>
      hourOf(at) === 1 &&
      [time[row - 1], time[row + 1]].some(
        (other) => hourOf(other) === 12 && other > at && other - at < 12 * HOUR_MS,
      ),
  );
  if (turn < 0 && hours.size > 9) return;
  throw new InputError(
    `The times seem to be on a twelve-hour clock with no AM or PM: none is past 12:59, and ${report.unit} ${line[turn < 0 ? time.findIndex((at) => hourOf(at) === 1) : turn]} ` +
      'has 1 for 13. Export them with AM and PM, or on a 24-hour clock.',
  );
}
