import { InputError } from '@bellwether/core-math';
import { plural, printable, someOf } from '@bellwether/market';
import { findTables, type Origin, type Search, type TableSource } from './containers/find-tables.js';
import { naming, NoRowsError } from './errors.js';
import { type Remarks, remarksOn } from './remarks.js';
import { Report } from './report.js';
import type { Row } from './rows/row.js';
import type { TableKind } from './table-kind.js';

type Reader<Result> = (batches: AsyncIterable<Row[]>, report: Report, origin: Origin) => Promise<Result>;

/** What was read from one table. */
export interface Part<Result> extends Origin {
  readonly result: Result;
  readonly report: Report;
}

const listed = (names: readonly string[]): string => printable(someOf(names));

/**
 * Hands the rows of each table in a source to `read`, whatever their encoding and format. There is at least one part.
 * A refusal names its file. Files that are passed over are reported to `whole`. A stream is read to its end, or destroyed.
 */
export async function readTables<Result>(
  source: TableSource,
  kind: TableKind,
  read: Reader<Result>,
  whole: Report,
  search: Omit<Search, 'onSkip'> = {},
): Promise<Part<Result>[]> {
  const parts: Part<Result>[] = [];
  const others: string[] = [];
  const refusals: string[] = [];
  for await (const table of findTables(source, { ...search, onSkip: (names) => others.push(...names) })) {
    const { name, isAmongOthers } = table;
    const report = new Report();
    try {
      const result = await naming(name, () => read(table.rows(kind, report), report, table));
      parts.push({ name, isAmongOthers, result, report });
    } catch (error) {
      if (!(error instanceof NoRowsError && isAmongOthers)) throw error;
      refusals.push(error.message);
    }
  }
  if (parts.length === 0) {
    const why =
      refusals.at(0) ?? (others.length > 0 ? `These are not named as tables are: ${listed(others)}.` : '');
    await naming(typeof source === 'string' ? source : '', () => {
      throw new InputError(`There is no table of ${kind.subject} in it. ${why}`.trim());
    });
  }
  if (others.length > 0)
    whole.note('skipped-files', `Skipped ${plural(others.length, 'file')} by name: ${listed(others)}.`);
  if (refusals.length > 0) {
    whole.warn(
      'skipped-files',
      `Skipped ${plural(refusals.length, 'table')} without the ${kind.subject}. The first is ${refusals[0]}`,
    );
  }
  return parts;
}

/** As `readTables`, for a source that must hold just one. */
export async function readTable<Result>(
  source: TableSource,
  kind: TableKind,
  read: Reader<Result>,
  signal?: AbortSignal,
): Promise<Result & Remarks> {
  const whole = new Report();
  const parts = await readTables(source, kind, read, whole, { signal });
  if (parts.length > 1) {
    throw new InputError(
      `There are ${parts.length} tables of ${kind.subject}: ${listed(parts.map(({ name }) => name))}. Give one.`,
    );
  }
  return { ...parts[0].result, ...remarksOn(parts, whole) };
}
