import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { InputError } from '@bellwether/core-math';
import type { Paths } from '@bellwether/rl-pricer';
import { CsvError, type Info, parse } from 'csv-parse';

const MAX_PRICES = 50_000_000;
const MAX_STEPS = 20_000;
const MAX_ROW_BYTES = 2 ** 20;
const FORM = 'Give one path a row, as plain numbers between commas, with no header.';

const shown = (cell: string): string => JSON.stringify(cell.slice(0, 30));

function readRow(cells: readonly string[], line: number, first: Float64Array | undefined): Float64Array {
  const row = Float64Array.from(cells, Number);
  const bad = row.findIndex((price) => !(price > 0 && price < Infinity));
  if (bad >= 0)
    throw new InputError(
      `Line ${line}, column ${bad + 1}: ${shown(cells[bad])} is not a price above 0. ${FORM}`,
    );
  if (row.length < 2 || row.length > MAX_STEPS + 1) {
    throw new InputError(
      `Line ${line} has ${row.length - 1} steps after its spot. A path needs from 1 to ${MAX_STEPS}.`,
    );
  }
  if (first && row.length !== first.length) {
    throw new InputError(
      `Line ${line} has ${row.length} prices and the first path has ${first.length}. All need the same number.`,
    );
  }
  if (first && row[0] !== first[0]) {
    throw new InputError(
      `Line ${line} starts at ${row[0]} and the first path at ${first[0]}. Every path starts at spot. ${FORM}`,
    );
  }
  return row;
}

async function readRows(file: string): Promise<Float64Array[]> {
  const parser = parse({
    bom: true,
    info: true,
    trim: true,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    skip_empty_lines: true,
    skip_records_with_empty_values: true,
    max_record_size: MAX_ROW_BYTES,
  });
  // A failure anywhere in the pipeline reaches whoever reads its last stream.
  const records = pipeline(file === '-' ? process.stdin : createReadStream(file), parser, () => undefined);
  const rows: Float64Array[] = [];
  for await (const { record, info } of records as AsyncIterable<{ record: string[]; info: Info }>) {
    while (record.at(-1) === '') record.pop();
    rows.push(readRow(record, info.lines, rows.at(0)));
    if (rows.length * record.length > MAX_PRICES)
      throw new InputError(`The file holds over ${MAX_PRICES} prices. Give fewer paths or steps.`);
  }
  return rows;
}

function explain(error: unknown): never {
  if (error instanceof CsvError)
    throw new InputError(`Line ${String(error.lines)} is not CSV, or is over 1 MiB long. ${FORM}`);
  if (error instanceof Error && 'syscall' in error)
    throw new InputError(`The file cannot be read. ${error.message}`);
  throw error;
}

/** Reads a CSV of scenarios whose equal steps span `years`. */
export async function readPaths(file: string, years: number): Promise<Paths> {
  const rows = await readRows(file).catch(explain);
  if (rows.length === 0) throw new InputError(`The file holds no paths. ${FORM}`);
  const count = rows.length;
  const steps = rows[0].length - 1;
  const prices = new Float64Array(count * (steps + 1));
  for (const [path, row] of rows.entries()) {
    for (let step = 0; step <= steps; step++) prices[step * count + path] = row[step];
  }
  return {
    count,
    years: Float64Array.from({ length: steps + 1 }, (_, step) => (years * step) / steps),
    prices,
  };
}
