import { InputError } from '@bellwether/core-math';
import { excerpt } from '@bellwether/market';
import { NoRowsError } from '../errors.js';
import { type Report, Tally } from '../report.js';
import type { JsonRecord, TableKind } from '../table-kind.js';
import type { JsonValue } from './json-values.js';
import type { Row } from './row.js';

const BATCH_ROWS = 1000;
const MAX_NAMES = 1000;

function cellOf(value: unknown): string {
  if (typeof value === 'string') return value.trim();
  return typeof value === 'number' ? String(value) : '';
}

/** Lays records out as a table. A header comes first, and again whenever a field that matters first appears. */
function createTabulator(kind: TableKind): (record: JsonRecord, line: number) => Row[] {
  let names: string[] = [];
  const seen = new Set<string>();
  return (fields, line) => {
    if (Array.isArray(fields)) return [{ line, cells: fields.map(cellOf) }];
    const added = Object.keys(fields).filter(
      (name) => !seen.has(name) && (names.length === 0 || kind.isColumn(name)),
    );
    for (const name of added) seen.add(name);
    if (added.length > 0) names = [...seen];
    if (names.length > MAX_NAMES)
      throw new InputError(`The JSON has over ${MAX_NAMES} fields. Keep only those of the ${kind.subject}.`);
    const row = { line, cells: names.map((name) => cellOf(fields[name])) };
    return added.length > 0 ? [{ line, cells: names, isNames: true }, row] : [row];
  };
}

/** The records in parsed JSON or XML, as the rows of a table, a batch at a time. */
export async function* jsonRows(
  batches: AsyncIterable<JsonValue[]>,
  kind: TableKind,
  report: Report,
): AsyncGenerator<Row[]> {
  const tabulate = createTabulator(kind);
  const empty = new Tally();
  let first: unknown;
  let count = 0;
  for await (const values of batches) {
    let rows: Row[] = [];
    for (const { value, line, isItem } of values) {
      first ??= value;
      const before = count;
      for (const record of kind.jsonRecords(value)) {
        if (count++ === 0) report.unit = record === value && !isItem ? 'line' : 'record';
        if (rows.push(...tabulate(record, report.unit === 'line' ? line : count)) < BATCH_ROWS) continue;
        yield rows;
        rows = [];
      }
      if (count === before) empty.add(line);
    }
    yield rows;
  }
  if (count === 0) {
    // Often a provider's error, saved in place of its data.
    throw new NoRowsError(
      `The JSON holds no ${kind.subject}: nothing in it has ${kind.needs}. It starts ${excerpt(JSON.stringify(first ?? []))}.`,
    );
  }
  if (empty.count > 0) {
    report.warn(
      'skipped-text',
      `Skipped JSON that holds no ${kind.subject} (${empty.where({ unit: 'line' })}).`,
    );
  }
}
