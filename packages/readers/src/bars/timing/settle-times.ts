import type { ReadBarsOptions, Stamp } from '../options.js';
import type { Report } from '../../tables/report.js';
import type { Collected } from '../rows/collect.js';
import { Activity } from './activity.js';
import { settleDateOrder } from './date-order.js';
import { findInterval } from './interval.js';
import { dropMisdatedRows, mendSwappedDates } from './misdated.js';
import { findStamp } from './stamp.js';
import { checkTwelveHourClock, restoreMinutes, roundTimes } from './time-of-day.js';
import { settleZone } from './zone.js';

const OWN_HEADER = 'time,open,high,low,close,volume';

/** What all the tables of a file agree on. */
function unanimous<Value>(values: readonly Value[]): Value | undefined {
  return new Set(values).size === 1 ? values[0] : undefined;
}

/** How a file's times were read. */
export interface Timing extends Pick<ReadBarsOptions, 'dateOrder' | 'timezone' | 'stamp'> {
  /** How long a row lasts. */
  readonly intervalMs: number;
}

/** Rewrites each time in the table as the instant at which its row starts. */
export function settleTimes(
  { table, layouts, timeKinds }: Collected,
  options: ReadBarsOptions,
  report: Report,
): Timing {
  const areAll = (...kinds: string[]): boolean => [...timeKinds].every((kind) => kinds.includes(kind));
  // Our own format is taken at its word, so that no row's meaning depends on the rows after it.
  const isOwnFormat = areAll('utc', 'offset') && layouts.every(({ names }) => names?.join() === OWN_HEADER);

  const dateOrder = settleDateOrder(table, options, report);
  mendSwappedDates(table, options, report);
  dropMisdatedRows(table, report);
  checkTwelveHourClock(table, report);
  const areLastInstants = roundTimes(table);
  if (timeKinds.has('wall')) restoreMinutes(table, report);
  const intervalMs = findInterval(table, report);

  const declared = unanimous(layouts.map(({ zone }) => zone));
  const timezone = settleZone(
    table,
    { declared, isUtcDoubtful: !isOwnFormat && areAll('utc', 'epoch') },
    options,
    report,
  );

  const named: Stamp | undefined = isOwnFormat ? 'start' : unanimous(layouts.map(({ time }) => time.stamp));
  const activity = new Activity(table, table.chronological());
  const stamp = findStamp(activity, intervalMs, areLastInstants ? 'end' : named, options, report);
  if (stamp === 'end') {
    for (let row = 0; row < table.length; row++) table.time[row] -= intervalMs;
  }
  return { intervalMs, dateOrder, timezone, stamp };
}
