import { type Bar, type Calendar, BAR_MS, formatTime, plural } from '@bellwether/market';
import { NoRowsError, refusal } from '../../tables/errors.js';
import { type Report, Tally } from '../../tables/report.js';
import type { Table } from './table.js';

export const VALUES = ['open', 'high', 'low', 'close', 'volume'] as const;

/** 0.1 + 0.2 should print as 0.3. */
function addDecimals(a: number, b: number): number {
  return Number.isInteger(a + b) ? a + b : Number((a + b).toPrecision(15));
}

/** The rows, oldest first, less each that a later row of the same time replaces. */
function withoutRepeats(table: Table, report: Report): Uint32Array {
  const { time, high, low, line } = table;
  const repeats = new Tally();
  const corrections = new Tally();
  const strangers = new Tally();
  const rows = table.chronological();
  let kept = 0;
  for (const row of rows) {
    const earlier = rows[kept - 1];
    if (kept > 0 && time[earlier] === time[row]) {
      (VALUES.every((name) => table[name][earlier] === table[name][row]) ? repeats : corrections).add(
        line[row],
      );
      if (low[row] > high[earlier] || high[row] < low[earlier]) strangers.add(line[row]);
      kept--;
    }
    rows[kept++] = row;
  }

  // A correction overlaps the bar that it corrects. Many rows that do not are another instrument's.
  if (strangers.count > Math.max(2, kept / 5)) {
    throw refusal(
      `${plural(strangers.count, 'row')} repeat an earlier time with quite other prices (${strangers.where(report)}). ` +
        'If the file mixes instruments, name their column "symbol" and choose one.',
      { option: 'symbol' },
    );
  }
  if (repeats.count > 0)
    report.note(
      'repeated-rows',
      `Dropped ${plural(repeats.count, 'repeated row')} (${repeats.where(report)}).`,
    );
  if (corrections.count > 0) {
    report.warn(
      'replaced-rows',
      `Let ${plural(corrections.count, 'row')} replace an earlier one of the same time but other values (${corrections.where(report)}).`,
    );
  }
  return rows.subarray(0, kept);
}

type OpenBar = { -readonly [Field in keyof Bar]: Bar[Field] };

/** Adds later trading to a bar. */
export function extend(bar: OpenBar, later: Bar): Bar {
  bar.high = Math.max(bar.high, later.high);
  bar.low = Math.min(bar.low, later.low);
  bar.close = later.close;
  bar.volume = addDecimals(bar.volume, later.volume);
  return bar;
}

/**
 * Whether a row is the auction that ends a session or its morning: it is stamped just as trading stops, and none follows.
 * New York trades on after its close, so there such a row is more than the auction.
 */
function isClosingAuction(
  { time, volume }: Table,
  rows: Uint32Array,
  at: number,
  calendar: Calendar,
): boolean {
  const start = time[rows[at]];
  if (calendar.market === 'nyse' || !calendar.sessionAt(start - 1)) return false;
  for (let next = at + 1; next < rows.length && time[rows[next]] <= start + 3 * BAR_MS; next++) {
    if (volume[rows[next]] > 0 && !calendar.sessionAt(time[rows[next]])) return false;
  }
  return true;
}

export interface Folded {
  /** Five-minute bars in the calendar's sessions, oldest first. A bucket without rows stays a hole. */
  readonly bars: Bar[];
  /** When the first of their rows starts, and when the last ends. */
  readonly start: number;
  readonly end: number;
}

export function fold(table: Table, intervalMs: number, calendar: Calendar, report: Report): Folded {
  const bars: OpenBar[] = [];
  const offGrid = new Tally();
  let outside = 0;
  let auctions = 0;
  let start = Infinity;
  let end = 0;
  const rows = withoutRepeats(table, report);
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    let from = table.time[row];
    if (!calendar.sessionAt(from)) {
      if (!isClosingAuction(table, rows, at, calendar)) {
        outside++;
        continue;
      }
      auctions++;
      from -= intervalMs;
    }
    if (from % intervalMs !== 0) {
      offGrid.add(table.line[row]);
      continue;
    }
    [start, end] = [Math.min(start, from), from + intervalMs];
    const { open, high, low, close, volume } = table;
    const part = {
      time: from - (from % BAR_MS),
      open: open[row],
      high: high[row],
      low: low[row],
      close: close[row],
      volume: volume[row],
    };
    const bar = bars.at(-1);
    if (bar?.time === part.time) extend(bar, part);
    else bars.push(part);
  }

  if (bars.length === 0) {
    throw new NoRowsError(
      `No row is in a session of the ${calendar.market} calendar; the first is at ${formatTime(table.time[0])}. Check the zone and the market. The crypto market keeps all hours.`,
      { remedies: [{ option: 'timezone' }, { option: 'calendar', value: 'crypto' }] },
    );
  }
  if (outside > 0) report.note('outside-hours', `Dropped ${plural(outside, 'row')} outside regular hours.`);
  if (auctions > 0)
    report.note('folded-auctions', `Folded ${plural(auctions, 'closing auction')} into the bar before.`);
  if (offGrid.count > 0) {
    report.warn(
      'bad-rows',
      `Dropped ${plural(offGrid.count, 'row')} stamped between two bars (${offGrid.where(report)}).`,
    );
  }
  return { bars, start, end };
}
