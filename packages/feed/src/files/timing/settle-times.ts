import type { ReadBarsOptions, Stamp } from '../options.js';
import type { Report } from '../../tables/report.js';
import type { Collected } from '../rows/collect.js';
import { Activity } from './activity.js';
import { settleDateOrder } from './date-order.js';
import { findInterval, roundTimes } from './interval.js';
import { findStamp } from './stamp.js';
import { settleZone } from './zone.js';

const OWN_HEADER = 'time,open,high,low,close,volume';

/** What all the tables of a file agree on. */
function unanimous<Value>(values: readonly Value[]): Value | undefined {
  return new Set(values).size === 1 ? values[0] : undefined;
}

/** Rewrites each time in the table as the instant at which its row starts, and returns how long a row lasts. */
export function settleTimes(
  { table, layouts, timeKinds }: Collected,
  options: ReadBarsOptions,
  report: Report,
): number {
  const areAll = (...kinds: string[]): boolean => [...timeKinds].every((kind) => kinds.includes(kind));
  // Our own format is taken at its word, so that no row's meaning depends on the rows after it.
  const isOwnFormat = areAll('utc', 'offset') && layouts.every(({ names }) => names?.join() === OWN_HEADER);

  settleDateOrder(table, options, report);
  const areLastInstants = roundTimes(table);
  const intervalMs = findInterval(table, report);

  const declared = unanimous(layouts.map(({ zone }) => zone));
  settleZone(table, { declared, isUtcDoubtful: !isOwnFormat && areAll('utc', 'epoch') }, options, report);

  const named: Stamp | undefined = isOwnFormat ? 'start' : unanimous(layouts.map(({ time }) => time.stamp));
  const activity = new Activity(table, table.chronological());
  if (findStamp(activity, intervalMs, areLastInstants ? 'end' : named, options, report) === 'end') {
    for (let row = 0; row < table.length; row++) table.time[row] -= intervalMs;
  }
  return intervalMs;
}
