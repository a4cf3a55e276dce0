import { type Calendar, DAY_MS, dateOfDay, dayNumber, plural } from '@bellwether/market';
import { refusal } from '../../tables/errors.js';
import { type Report, Tally } from '../../tables/report.js';
import type { ReadBarsOptions } from '../options.js';
import type { Table } from '../rows/table.js';

/** Rows in a row that share a date, from `first` up to `end`. */
interface Run {
  readonly day: number;
  readonly first: number;
  end: number;
}

/** No ordinary closure, such as Easter's, parts two sessions by more days. */
const CLOSURE_DAYS = 6;

/** A row or three this many days from all others are taken for mistyped. */
const STRAY = { rows: 3, days: 45, amongRows: 12 };

function runsOf({ time }: Table): Run[] {
  const runs: Run[] = [];
  for (let row = 0, run: Run | undefined; row < time.length; row++) {
    const day = Math.floor(time[row] / DAY_MS);
    if (run?.day === day) run.end++;
    else runs.push((run = { day, first: row, end: row + 1 }));
  }
  return runs;
}

/** The day with its day and month swapped, where that is a date too. */
function swapped(day: number): number {
  const date = new Date(day * DAY_MS);
  return dayNumber(date.getUTCFullYear(), date.getUTCDate(), date.getUTCMonth() + 1) || day;
}

const breaksIn = (days: readonly number[], way: number): number =>
  days.filter((day, at) => at > 0 && way * (day - days[at - 1]) < 0).length;

/** Each day as written or swapped, so that they run one `way` with the fewest leaps and then the fewest swaps: Viterbi's method. */
function smoothest(days: readonly number[], way: number): number[] {
  interface Path {
    readonly day: number;
    readonly cost: number;
    readonly before?: Path;
  }
  let paths: Path[] = [];
  for (const written of days) {
    const ends = paths;
    paths = [written, swapped(written)].map((day) => {
      const cost = Number(day !== written) / 100;
      const options = ends.map((before) => {
        const step = way * (day - before.day);
        return { day, before, cost: before.cost + cost + (step < 0 ? 3 : Number(step > CLOSURE_DAYS)) };
      });
      return options.sort((a, b) => a.cost - b.cost).at(0) ?? { day, cost };
    });
  }
  const chosen: number[] = [];
  for (let path: Path | undefined = paths.sort((a, b) => a.cost - b.cost)[0]; path; path = path.before)
    chosen.push(path.day);
  return chosen.reverse();
}

/** Sessions without rows, and days with rows but no session. */
function misfit(days: readonly number[], calendar: Calendar): number {
  const present = new Set(days);
  const sorted = days.toSorted((a, b) => a - b);
  let count = 0;
  for (let day = sorted[0]; day <= sorted[sorted.length - 1]; day++) {
    if (present.has(day) !== (calendar.sessionOn(dateOfDay(day)) !== undefined)) count++;
  }
  return count;
}

/**
 * A spreadsheet that expects the other order swaps day and month wherever it can, which is up to the 12th, and leaves
 * the later days as text. The order of the rows proves it; once they are sorted, the calendar can only suggest it.
 */
export function mendSwappedDates(
  table: Table,
  { calendar, dateOrder }: ReadBarsOptions,
  report: Report,
): void {
  const runs = runsOf(table);
  const days = runs.map(({ day }) => day);
  const distinct = [...new Set(days)];
  const movable = distinct.filter((day) => swapped(day) !== day);
  if (movable.length === 0 || movable.length === distinct.length) return;
  const cause = 'as a spreadsheet does to days up to the 12th';

  const isDisordered = breaksIn(days, 1) > 0 && breaksIn(days, -1) > 0 && runs.length <= 2 * distinct.length;
  const mended = (isDisordered ? [1, -1] : [])
    .map((way) => ({ way, days: smoothest(days, way) }))
    .find(({ way, days }) => breaksIn(days, way) === 0)?.days;
  if (mended && misfit(mended, calendar) <= misfit(days, calendar)) {
    const moved = new Tally();
    for (const [at, { day, first, end }] of runs.entries()) {
      for (let row = first; row < end && mended[at] !== day; row++) {
        table.time[row] += (mended[at] - day) * DAY_MS;
        moved.add(table.line[row]);
      }
    }
    report.warn(
      'repaired-rows',
      `Day and month were swapped in ${plural(moved.count, 'row')} (${moved.where(report)}), ${cause}. They were put back, as the order of the rows shows.`,
    );
  } else if (
    movable.length > 1 &&
    misfit(distinct, calendar) > 2 * misfit(distinct.map(swapped), calendar) + 10
  ) {
    const { day, first } = runs[days.indexOf(movable[0])];
    const message = `Day and month seem swapped on some rows, ${cause}: ${report.unit} ${table.line[first]} has ${dateOfDay(day)}, where ${dateOfDay(swapped(day))} fits the rest.`;
    if (!dateOrder)
      throw refusal(
        `${message} Use the original export, or give the dates' order to take them as they are.`,
        { option: 'dateOrder' },
      );
    report.warn('doubtful-date-order', message);
  }
}

/** A run that interrupts its neighbours, though its time of day fits between them or it is a year away. */
function interrupts({ time }: Table, { day, first, end }: Run): boolean {
  if (first === 0 || end === time.length) return false;
  const [early, late] = [time[first - 1], time[end]].sort((a, b) => a - b);
  const distance = Math.max(early - time[first], time[first] - late) / DAY_MS;
  if (late - early > CLOSURE_DAYS * DAY_MS || distance < 0.9) return false;
  const sinceEarly = (((time[first] - early) % DAY_MS) + DAY_MS) % DAY_MS;
  const isInStep = sinceEarly > 0 && sinceEarly < late - early && late - early < DAY_MS;
  return Math.abs(day - early / DAY_MS) > 300 || (end - first <= STRAY.rows && isInStep);
}

/** Drops rows whose date is mistyped. One that is years ahead would else be the newest bar, and set the spot. */
export function dropMisdatedRows(table: Table, report: Report): void {
  if (table.length < STRAY.amongRows) return;
  const runs = runsOf(table);
  const sizes = new Map<number, number>();
  for (const { day, first, end } of runs) sizes.set(day, (sizes.get(day) ?? 0) + end - first);
  const days = [...sizes.keys()].sort((a, b) => a - b);
  const isolated = new Set(
    days.filter((day, at) => {
      const distance = Math.min(day - (days[at - 1] ?? -Infinity), (days[at + 1] ?? Infinity) - day);
      return distance > STRAY.days && (sizes.get(day) ?? 0) <= STRAY.rows;
    }),
  );
  // In a shuffled file, a row's neighbours say nothing of it.
  const isOrdered = runs.length < table.length / 4;
  const strays = runs.filter(
    (run, at) =>
      isolated.has(run.day) || (isOrdered && !isolated.has(runs[at - 1]?.day) && interrupts(table, run)),
  );
  const dropped = new Tally();
  const rows = new Set(
    strays.flatMap(({ first, end }) => Array.from({ length: end - first }, (_, at) => first + at)),
  );
  if (rows.size === 0 || rows.size > table.length / 4) return;
  for (const row of rows) dropped.add(table.line[row]);
  report.warn(
    'bad-rows',
    `Dropped ${plural(rows.size, 'row')} whose date, such as ${dateOfDay(strays[0].day)}, is far from those around it and seems mistyped (${dropped.where(report)}).`,
  );
  table.remove(rows);
}
