import { InputError } from '@bellwether/core-math';
import { BAR_MS, DAY_MS, HOUR_MS, MINUTE_MS, plural } from '@bellwether/market';
import type { Report } from '../../tables/report.js';
import { bestOf } from '../../tables/votes.js';
import type { Table } from '../rows/table.js';

/** Row lengths that fold into five minutes, longest first. */
const INTERVALS = [300, 60, 30, 15, 10, 5, 1].map((seconds) => seconds * 1000);
const NEARLY_ALL = 0.9;
const REMEDY = 'Export five-minute or one-minute bars.';

export function describeInterval(ms: number): string {
  if (ms >= 5 * DAY_MS) return 'weekly or longer';
  if (ms >= 23 * HOUR_MS) return 'daily';
  if (ms === HOUR_MS) return 'hourly';
  return ms % MINUTE_MS === 0 ? `${ms / MINUTE_MS}-minute` : `${ms / 1000}-second`;
}

interface Gap {
  readonly ms: number;
  count: number;
  /** The row after its first occurrence. */
  readonly row: number;
}

function gapsOf(table: Table): Gap[] {
  const gaps = new Map<number, Gap>();
  const rows = table.chronological();
  for (let index = 1; index < rows.length; index++) {
    const ms = table.time[rows[index]] - table.time[rows[index - 1]];
    const gap = gaps.get(ms);
    if (gap) gap.count++;
    else if (ms > 0) gaps.set(ms, { ms, count: 1, row: rows[index] });
  }
  return [...gaps.values()].sort((a, b) => a.ms - b.ms);
}

/** How long each row lasts. Holes make gaps longer, so it takes the usual gap and the times' grid together to tell. */
export function findInterval(table: Table, report: Report): number {
  const gaps = gapsOf(table);
  const count = (passes: (ms: number) => boolean): number =>
    gaps.reduce((sum, gap) => sum + (passes(gap.ms) ? gap.count : 0), 0);
  const nearlyAll = (passes: (ms: number) => boolean): boolean =>
    count(passes) > NEARLY_ALL * count(() => true);
  const usual = bestOf(gaps, (gap) => gap.count) ?? { ms: BAR_MS, count: 0, row: 0 };
  const where = `${report.unit} ${table.line[usual.row]}`;
  const isOnGrid = (interval: number): boolean => {
    const strays = table.time.reduce((sum, time) => sum + Number(time % interval !== 0), 0);
    return strays <= (table.length > 3 ? Math.max(1, table.length / 50) : 0);
  };

  // One gap may be a hole. The same gap twice, with hardly a shorter one, is the length of the bars.
  const isRegular = usual.count > 1 && nearlyAll((ms) => ms % usual.ms === 0 || ms > 12 * HOUR_MS);
  const isCoarse =
    usual.ms > BAR_MS &&
    (usual.count > 1 || (gaps.length > 1 && gaps[0].ms >= 23 * HOUR_MS)) &&
    nearlyAll((ms) => ms > BAR_MS);
  // A thinly traded stock's minutes are far apart too, but at odd times.
  if (isCoarse && (isRegular || isOnGrid(BAR_MS))) {
    throw new InputError(
      `These are ${describeInterval(usual.ms)} bars, as the step to ${where} shows. ${REMEDY}`,
    );
  }
  if (isRegular && usual.count > 3 && (BAR_MS % usual.ms !== 0 || !isOnGrid(usual.ms))) {
    throw new InputError(
      `These ${describeInterval(usual.ms)} bars, as at ${where}, do not line up with five-minute bars that start on the hour. ${REMEDY}`,
    );
  }
  const interval = INTERVALS.find((ms) => ms <= usual.ms && isOnGrid(ms)) ?? 1000;
  if (interval < BAR_MS) {
    report.note(
      'folded-rows',
      `Folded ${plural(table.length, `${describeInterval(interval)} row`)} into five-minute bars.`,
    );
  }
  return interval;
}
