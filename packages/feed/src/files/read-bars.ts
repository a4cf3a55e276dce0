import { createReadStream } from 'node:fs';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { InputError } from '@bellwether/core-math';
import { barFault } from '../bar-fault.js';
import { BAR_MS, type Bar } from '../bar.js';
import type { Calendar } from '../calendar/calendar.js';
import { parseTime } from '../calendar/time.js';

export interface ReadBarsOptions {
  readonly calendar: Calendar;
  readonly symbol?: string;
  readonly timezone?: string;
  readonly stamp?: 'start' | 'end';
}

export interface BarFile {
  readonly symbol: string | undefined;
  readonly bars: Bar[];
  readonly notes: string[];
  readonly warnings: string[];
}

/** Reads five-minute rows of time, open, high, low, close and volume, under one header line. */
export async function readBars(source: string | Readable, options: ReadBarsOptions): Promise<BarFile> {
  const { calendar, timezone = calendar.zone } = options;
  const lines = (await text(typeof source === 'string' ? createReadStream(source) : source))
    .trim()
    .split('\n');
  const byTime = new Map<number, Bar>();
  for (const line of lines.slice(1)) {
    const [stamp, ...values] = line.split(',');
    const [open, high, low, close, volume] = values.map(Number);
    const iso = stamp.replace(
      /^(\d+)\/(\d+)\/(\d+)/,
      (_, m: string, d: string, y: string) => `${y}-${m.padStart(2, '0')}-${d.padStart(2, '0')}`,
    );
    const stamped = /^\d{13}$/.test(stamp) ? +stamp : parseTime(iso, { ...calendar, zone: timezone });
    const bar = { time: stamped - (options.stamp === 'end' ? BAR_MS : 0), open, high, low, close, volume };
    const fault = barFault(bar);
    if (fault) throw new InputError(fault);
    if (calendar.sessionAt(bar.time)) byTime.set(bar.time, bar);
  }
  return {
    symbol: options.symbol,
    bars: [...byTime.values()].sort((a, b) => a.time - b.time),
    notes: [],
    warnings: [],
  };
}
