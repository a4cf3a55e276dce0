import { InputError } from '@bellwether/core-math';
import { excerpt } from '../../excerpt.js';
import { meaningOf } from '../columns/names.js';
import { type Report, Tally } from '../report.js';
import { type JsonRecord, recordsIn } from './json-records.js';
import { jsonValues } from './json-values.js';
import type { Row } from './row.js';

const BATCH_ROWS = 1000;
const MAX_NAMES = 1000;

function cellOf(value: unknown): string {
  if (typeof value === 'string') return value.trim();
  return typeof value === 'number' ? String(value) : '';
}

function withContext(
  values: Record<string, unknown>,
  { time, symbol, timezone }: JsonRecord['context'],
): Record<string, unknown> {
  if (!time && !symbol && !timezone) return values;
  return {
    ...(time && { index: time }),
    ...(symbol && { symbol }),
    ...(timezone && { timezone }),
    ...values,
  };
}

/** Lays records out as a table. A header comes first, and again whenever a field that matters first appears. */
function createTabulator(): (record: JsonRecord, line: number) => Row[] {
  let names: string[] = [];
  return ({ values, context }, line) => {
    if (Array.isArray(values)) {
      const cells = [context.time, ...values, context.symbol].filter((cell) => cell !== undefined);
      return [{ line, cells: cells.map(cellOf) }];
    }
    const fields = withContext(values, context);

    const added = Object.keys(fields).filter(
      (name) => !names.includes(name) && (names.length === 0 || meaningOf(name).role),
    );
    if (added.length > 0) names = [...names, ...added];
    if (names.length > MAX_NAMES)
      throw new InputError(`The JSON has over ${MAX_NAMES} fields. Keep only those of a bar.`);
    const row = { line, cells: names.map((name) => cellOf(fields[name])) };
    return added.length > 0 ? [{ line, cells: names }, row] : [row];
  };
}

/** The bars in JSON or JSON Lines, as the rows of a table, a batch at a time. */
export async function* jsonRows(text: AsyncIterable<string>, report: Report): AsyncGenerator<Row[]> {
  const tabulate = createTabulator();
  const barless = new Tally();
  let first: unknown;
  let count = 0;
  for await (const values of jsonValues(text)) {
    let rows: Row[] = [];
    for (const { value, line, isItem } of values) {
      first ??= value;
      const before = count;
      for (const record of recordsIn(value)) {
        if (count++ === 0) report.unit = record.values === value && !isItem ? 'line' : 'record';
        if (rows.push(...tabulate(record, report.unit === 'line' ? line : count)) < BATCH_ROWS) continue;
        yield rows;
        rows = [];
      }
      if (count === before) barless.add(line);
    }
    yield rows;
  }
  if (count === 0) {
    // Often a provider's error, saved in place of its data.
    throw new InputError(
      `The JSON holds no bars: nothing in it has an open, high, low and close. It starts ${excerpt(JSON.stringify(first))}.`,
    );
  }
  if (barless.count > 0) {
    report.warnings.add(`Skipped JSON that holds no bar (${barless.where({ ...report, unit: 'line' })}).`);
  }
}
