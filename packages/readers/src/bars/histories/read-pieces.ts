import { InputError, groupBy } from '@bellwether/core-math';
import { DAY_MS, zoneClock } from '@bellwether/market';
import { isNumber } from '../../tables/cells/number.js';
import type { TableSource } from '../../tables/containers/find-tables.js';
import { naming, NoRowsError } from '../../tables/errors.js';
import { type Part, readTables } from '../../tables/read-table.js';
import { Report } from '../../tables/report.js';
import type { TableKind } from '../../tables/table-kind.js';
import { meaningOf } from '../columns/names.js';
import { jsonBars } from '../json-bars.js';
import type { ReadBarsOptions } from '../options.js';
import { checkRows } from '../plausibility.js';
import { collect, type Collected } from '../rows/collect.js';
import { fold } from '../rows/fold.js';
import { Table } from '../rows/table.js';
import { settleTimes, type Timing } from '../timing/settle-times.js';
import { filesNamedFor, filesOf, hintOf } from './file-names.js';
import type { NamedPiece } from './group.js';

const BAR_TABLE: TableKind = {
  subject: 'bars',
  needs: 'an open, high, low and close',
  isTypical: isNumber,
  isColumn: (name) => meaningOf(name).role !== undefined,
  jsonRecords: jsonBars,
};

/** A file of up to this many days may be too short to show its own zone, stamp or order of day and month. */
const SHORT_DAYS = 5;

function isShort({ result: { table } }: Part<Collected>): boolean {
  const days = new Set<number>();
  return table.time.every((time) => days.add(Math.floor(time / DAY_MS)).size <= SHORT_DAYS);
}

/** What files of one form show when read as one, if that settles it. */
function sharedTiming(
  parts: readonly Part<Collected>[],
  options: ReadBarsOptions,
  whole: Report,
): Partial<Timing> {
  const report = new Report();
  try {
    const table = Table.joining(parts.map(({ result }) => result.table));
    const timing = settleTimes({ ...parts[0].result, table }, options, report);
    for (const finding of report.findings) if (finding.inferred !== undefined) whole.add(finding);
    return timing;
  } catch (error) {
    // Each file is then asked by itself, and a refusal names it.
    if (error instanceof InputError) return {};
    throw error;
  }
}

/** For each short file, what it shows together with the others of its symbol and header. */
function borrowedTimings(
  parts: readonly Part<Collected>[],
  options: ReadBarsOptions,
  whole: Report,
): Map<Part<Collected>, Partial<Timing>> {
  const forms = groupBy(parts, (part) => {
    const { symbol, layouts, timeKinds } = part.result;
    const hint = hintOf(part.name, part.isAmongOthers);
    return JSON.stringify([
      symbol ?? (hint.isTicker && hint.symbol),
      layouts[0].names,
      layouts[0].zone,
      ...timeKinds,
    ]);
  });
  return new Map(
    [...forms.values()].flatMap((alike) => {
      const short = alike.length > 1 ? alike.filter(isShort) : [];
      const timing = short.length > 0 ? sharedTiming(alike, options, whole) : {};
      return short.map((part) => [part, timing] as const);
    }),
  );
}

/** Narrows the files of a folder by name. */
export interface Wanted {
  readonly needed?: readonly string[];
  /** Read too if a file is named for them, and otherwise not looked for. */
  readonly welcome?: readonly string[];
}

/** The bars of each table in the sources. There is at least one. */
export async function readPieces(
  sources: readonly TableSource[],
  options: ReadBarsOptions,
  whole: Report,
  { needed, welcome = [] }: Wanted = {},
): Promise<(NamedPiece & { report: Report })[]> {
  const { symbol, calendar, signal } = options;
  // Refuse a misspelt zone now, not after a long read.
  if (options.timezone !== undefined) zoneClock(options.timezone);
  const select = (names: string[]): string[] => {
    const chosen = new Set(
      (symbol === undefined ? needed : [symbol])?.flatMap((wanted) => filesOf(wanted, names)) ?? names,
    );
    for (const name of welcome.flatMap((wanted) => filesNamedFor(wanted, names))) chosen.add(name);
    return names.filter((name) => chosen.has(name));
  };
  const parts: Part<Collected>[] = [];
  for (const source of sources) {
    parts.push(
      ...(await readTables(source, BAR_TABLE, (rows, report) => collect(rows, options, report), whole, {
        select,
        signal,
      })),
    );
  }

  const borrowed = borrowedTimings(parts, options, whole);
  const pieces: (NamedPiece & { report: Report })[] = [];
  let refusal = new InputError('Give a file of bars.');
  for (const part of parts) {
    const { result, report, ...origin } = part;
    try {
      const folded = await naming(origin.name, () => {
        const { intervalMs } = settleTimes(result, { ...options, ...borrowed.get(part) }, report);
        checkRows(result.table.time, calendar, report);
        return fold(result.table, intervalMs, calendar, report);
      });
      pieces.push({ ...origin, ...folded, symbol: result.symbol, report });
    } catch (error) {
      // A holiday's file may hold nothing but a few trades out of hours.
      if (!(error instanceof NoRowsError)) throw error;
      whole.warn('skipped-files', `Skipped ${error.message}`);
      refusal = error;
    }
  }
  if (pieces.length === 0) throw refusal;
  return pieces;
}
