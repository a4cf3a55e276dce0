import { InputError } from '@bellwether/core-math';
import { BAR_MS, type Bar } from '../../bar.js';
import type { Calendar } from '../../calendar/calendar.js';
import { formatTime } from '../../calendar/time.js';
import { plural, type Report, Tally } from '../../tables/report.js';
import type { Table } from './table.js';

const VALUES = ['open', 'high', 'low', 'close', 'volume'] as const;

/** 0.1 + 0.2 should print as 0.3. */
function addDecimals(a: number, b: number): number {
  return Number.isInteger(a + b) ? a + b : Number((a + b).toPrecision(15));
}

/** The rows, oldest first, less each that a later row of the same time replaces. */
function withoutRepeats(table: Table, report: Report): Uint32Array {
  const { time, high, low, line } = table;
  const [repeats, corrections, strangers] = [new Tally(), new Tally(), new Tally()];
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
    throw new InputError(
      `${plural(strangers.count, 'row')} repeat an earlier time with quite other prices (${strangers.where(report)}). ` +
        'If the file mixes instruments, name their column "symbol" and choose one with --symbol.',
    );
  }
  if (repeats.count > 0)
    report.notes.add(`Dropped ${plural(repeats.count, 'repeated row')} (${repeats.where(report)}).`);
  if (corrections.count > 0) {
    report.warnings.add(
      `Let ${plural(corrections.count, 'row')} replace an earlier one of the same time but other values (${corrections.where(report)}).`,
    );
  }
  return rows.subarray(0, kept);
}

/** Five-minute bars in the calendar's sessions, oldest first. A bucket without rows stays a hole. */
export function fold(table: Table, intervalMs: number, calendar: Calendar, report: Report): Bar[] {
  const bars: { -readonly [Field in keyof Bar]: Bar[Field] }[] = [];
  const offGrid = new Tally();
  let [outside, newestEnd] = [0, 0];
  for (const row of withoutRepeats(table, report)) {
    const start = table.time[row];
    const time = start - (start % BAR_MS);
    const bar = bars.at(-1);
    if (!calendar.sessionAt(time)) outside++;
    else if (start % intervalMs !== 0) offGrid.add(table.line[row]);
    else {
      newestEnd = start + intervalMs;
      if (bar?.time !== time) {
        bars.push({
          time,
          open: table.open[row],
          high: table.high[row],
          low: table.low[row],
          close: table.close[row],
          volume: table.volume[row],
        });
        continue;
      }
      bar.high = Math.max(bar.high, table.high[row]);
      bar.low = Math.min(bar.low, table.low[row]);
      bar.close = table.close[row];
      bar.volume = addDecimals(bar.volume, table.volume[row]);
    }
  }

  if (bars.length === 0) {
    throw new InputError(
      `No row is in a session of the ${calendar.market} calendar; the first is at ${formatTime(table.time[0])}. Check --timezone, or give --market crypto to keep all hours.`,
    );
  }
  if (outside > 0) report.notes.add(`Dropped ${plural(outside, 'row')} outside regular hours.`);
  if (offGrid.count > 0) {
    report.warnings.add(
      `Dropped ${plural(offGrid.count, 'row')} stamped between two bars (${offGrid.where(report)}).`,
    );
  }
  if (newestEnd % BAR_MS !== 0) {
    report.warnings.add(`The last bar may be unfinished: its rows stop at ${formatTime(newestEnd)}.`);
  }
  return bars;
}
