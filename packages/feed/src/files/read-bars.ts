import type { Bar } from '../bar.js';
import { zoneClock } from '../calendar/zone.js';
import { isNumber } from '../tables/cells/number.js';
import { readTable, type Remarks, type TableSource } from '../tables/read-table.js';
import type { Report } from '../tables/report.js';
import type { Row } from '../tables/rows/row.js';
import type { TableKind } from '../tables/table-kind.js';
import { meaningOf } from './columns/names.js';
import { jsonBars } from './json-bars.js';
import type { ReadBarsOptions } from './options.js';
import { checkPlausibility } from './plausibility.js';
import { collect } from './rows/collect.js';
import { fold } from './rows/fold.js';
import { settleTimes } from './timing/settle-times.js';

export interface BarFile extends Remarks {
  /** The symbol that was asked for, or else the one that the file names. */
  readonly symbol: string | undefined;
  /** Five-minute bars in the calendar's sessions, oldest first. There is at least one. */
  readonly bars: Bar[];
}

const BAR_TABLE: TableKind = {
  subject: 'bars',
  needs: 'an open, high, low and close',
  isTypical: isNumber,
  isColumn: (name) => meaningOf(name).role !== undefined,
  jsonRecords: jsonBars,
};

async function readRows(
  batches: AsyncIterable<Row[]>,
  options: ReadBarsOptions,
  report: Report,
): Promise<Omit<BarFile, keyof Remarks>> {
  const collected = await collect(batches, options, report);
  const intervalMs = settleTimes(collected, options, report);
  const bars = fold(collected.table, intervalMs, options.calendar, report);
  checkPlausibility(bars, collected.table.time, options.calendar, report);
  return { symbol: collected.symbol, bars };
}

/**
 * Reads bars as vendors export them: CSV and its relatives, JSON or JSON Lines, perhaps gzipped.
 * What a file does not state is inferred from its data; where that does not show it either, an `InputError` names
 * the option to give. A stream is read to its end, or destroyed.
 */
export async function readBars(source: TableSource, options: ReadBarsOptions): Promise<BarFile> {
  // Refuse a misspelt zone now, not after a long read.
  if (options.timezone !== undefined) zoneClock(options.timezone);
  return readTable(
    source,
    BAR_TABLE,
    (batches, report) => readRows(batches, options, report),
    options.signal,
  );
}
