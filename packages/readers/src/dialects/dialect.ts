import { plainName } from '../tables/column-names.js';
import type { Report } from '../tables/report.js';
import { allRows } from '../tables/all-rows.js';
import { type Fields, isObject } from '../tables/rows/nested-records.js';
import { type Row, cellAt, hasFigures } from '../tables/rows/row.js';
import { atLeast, peek } from '../tables/text/peek.js';

/** One vendor's way to write a table, and how to put it in the plain way. */
export interface TableDialect {
  /** Whether a file is this vendor's, by its first rows or its name. */
  matches(head: readonly Row[], name: string): boolean;
  /** The plain table. Each row keeps its line, so that messages point into the user's file. */
  rewrite(rows: readonly Row[], name: string, report: Report): Row[];
}

/** The same for parsed JSON or XML: plain records, or nothing if the document is not this vendor's. */
export type DocumentDialect = (document: Fields) => Fields[] | undefined;

export interface Dialects {
  readonly tables: readonly TableDialect[];
  readonly documents: readonly DocumentDialect[];
}

const HEAD_ROWS = 200;

/** A file's rows in the plain layout. Only a table that has to be rewritten is held whole. */
export async function* plainRows(
  batches: AsyncIterable<Row[]>,
  { tables }: Dialects,
  { path, limit }: { path: string; limit: number },
  report: Report,
): AsyncGenerator<Row[]> {
  const [first, whole] = await peek(batches, atLeast(HEAD_ROWS));
  const head = first.flat().slice(0, HEAD_ROWS);
  const name = path.replace(/^.*[\\/]/, '');
  const dialect = tables.find((each) => each.matches(head, name));
  if (dialect) yield dialect.rewrite(await allRows(whole, limit), name, report);
  else yield* whole;
}

/** A vendor's document as plain records, and any other value as it is. */
export function plainDocument(value: unknown, { documents }: Dialects): unknown {
  return (isObject(value) && documents.map((dialect) => dialect(value)).find(Boolean)) || value;
}

/** A test for a header that has all these names, as `plainName` spells them. */
export function hasNames(...names: string[]): (row: Row) => boolean {
  return (row) =>
    !hasFigures(row) && names.every((name) => row.cells.some((cell) => plainName(cell) === name));
}

/** Reads a row's cell by its column's name, as `plainName` spells it. */
export type CellReader = (name: string) => string;

/** Puts plain columns before a vendor's own. Of two columns with one name, readers take the first. */
export function withColumns(
  rows: readonly Row[],
  isHeader: (row: Row) => boolean,
  columns: Record<string, (cell: CellReader) => string>,
): Row[] {
  const makers = Object.values(columns);
  let names: string[] | undefined;
  return rows.map((row) => {
    if (isHeader(row)) {
      names = row.cells.map(plainName);
      return { line: row.line, cells: [...Object.keys(columns), ...row.cells] };
    }
    if (!names || row.cells.filter(Boolean).length === 1) return row;
    const cell: CellReader = (name) => (names?.includes(name) ? cellAt(row, names.indexOf(name)) : '');
    return { line: row.line, cells: [...makers.map((make) => make(cell)), ...row.cells] };
  });
}

/** The first match of a pattern in the rows, each taken as one line of text. */
export function textIn(rows: readonly Row[], pattern: RegExp): (string | undefined)[] {
  for (const { cells } of rows) {
    const found = pattern.exec(cells.filter(Boolean).join(', ').slice(0, 300));
    if (found) return found;
  }
  return [];
}
