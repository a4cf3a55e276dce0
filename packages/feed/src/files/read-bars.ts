import { addAbortSignal, type Readable } from 'node:stream';
import { InputError } from '@bellwether/core-math';
import type { Bar } from '../bar.js';
import { zoneClock } from '../calendar/zone.js';
import { printable } from '../excerpt.js';
import { reportOddities } from './oddities.js';
import type { ReadBarsOptions } from './options.js';
import type { Report } from './report.js';
import { readRows } from './rows/read-rows.js';
import { collect } from './table/collect.js';
import { fold } from './table/fold.js';
import { openFile } from './text/bytes.js';
import { settleTimes } from './timing/settle-times.js';

export interface BarFile {
  /** The symbol that was asked for, or else the one that the file names. */
  readonly symbol: string | undefined;
  /** Five-minute bars in the calendar's sessions, oldest first. There is at least one. */
  readonly bars: Bar[];
  /** What was inferred, and what was dropped as a matter of course. */
  readonly notes: string[];
  /** What may be wrong. Show these to the user. */
  readonly warnings: string[];
}

async function readStream(stream: Readable, options: ReadBarsOptions): Promise<BarFile> {
  const report: Report = { notes: new Set(), warnings: new Set(), unit: 'line' };
  const collected = await collect(readRows(stream, report), options, report);
  const intervalMs = settleTimes(collected, options, report);
  const bars = fold(collected.table, intervalMs, options.calendar, report);
  reportOddities(bars, collected.table.time, options.calendar, report);
  return { symbol: collected.symbol, bars, notes: [...report.notes], warnings: [...report.warnings] };
}

/**
 * Reads bars as vendors export them: CSV and its relatives, JSON or JSON Lines, perhaps gzipped.
 * What a file does not state is inferred from its data; where that does not show it either, an `InputError` names
 * the option to give. A stream is read to its end, or destroyed.
 */
export async function readBars(source: string | Readable, options: ReadBarsOptions): Promise<BarFile> {
  // Refuse a misspelt zone now, not after a long read.
  if (options.timezone !== undefined) zoneClock(options.timezone);
  let stream: Readable | undefined;
  try {
    stream = typeof source === 'string' ? await openFile(source) : source;
    return await readStream(options.signal ? addAbortSignal(options.signal, stream) : stream, options);
  } catch (error) {
    if (!(error instanceof InputError) || typeof source !== 'string') throw error;
    throw new InputError(`${printable(source)}: ${error.message}`);
  } finally {
    stream?.destroy();
  }
}
