import { InputError } from '@bellwether/core-math';
import { excerpt } from '@bellwether/market';
import { type DecimalMark, isNumber, readNumber } from '../tables/cells/number.js';
import type { TableSource } from '../tables/containers/find-tables.js';
import { decimalOf } from '../tables/conventions.js';
import { NoRowsError } from '../tables/errors.js';
import { readTable } from '../tables/read-table.js';
import type { Remarks } from '../tables/remarks.js';
import type { Report } from '../tables/report.js';
import { isArray, isScalar } from '../tables/rows/nested-records.js';
import type { Row } from '../tables/rows/row.js';
import type { TableKind } from '../tables/table-kind.js';

const MAX_PRICES = 50_000_000;
const MAX_STEPS = 20_000;
const FORM = 'Give one path a row, as plain numbers between commas, with no header.';

const PATH_TABLE: TableKind = {
  subject: 'paths',
  needs: 'a list of prices',
  isTypical: isNumber,
  isColumn: () => false,
  isHeaderless: true,
  lineLength: 2 ** 20,
  jsonRecords: (value) => (isArray(value) && value.every(isScalar) ? [value] : []),
};

function readPath({ line, cells }: Row, decimal: DecimalMark, first: Float64Array | undefined): Float64Array {
  const path = new Float64Array(cells.findLastIndex(Boolean) + 1).map((_, step) =>
    readNumber(cells[step], decimal),
  );
  const bad = path.findIndex((price) => !(price > 0 && price < Infinity));
  if (bad >= 0)
    throw new InputError(
      `Line ${line}, column ${bad + 1}: ${excerpt(cells[bad])} is not a price above 0. ${FORM}`,
    );
  if (path.length < 2 || path.length > MAX_STEPS + 1) {
    throw new InputError(
      `Line ${line} has ${Math.max(0, path.length - 1)} steps after its spot. A path needs from 1 to ${MAX_STEPS}.`,
    );
  }
  if (first && path.length !== first.length) {
    throw new InputError(
      `Line ${line} has ${path.length} prices and the first path has ${first.length}. All need the same number.`,
    );
  }
  if (first && path[0] !== first[0]) {
    throw new InputError(
      `Line ${line} starts at ${path[0]} and the first path at ${first[0]}. Every path starts at spot. ${FORM}`,
    );
  }
  return path;
}

async function readRows(batches: AsyncIterable<Row[]>, report: Report): Promise<{ paths: Float64Array[] }> {
  const paths: Float64Array[] = [];
  let decimal: DecimalMark | undefined;
  for await (const batch of batches) {
    // Excel's "sep=;" and comments may come first.
    const rows = batch.filter(({ cells }) => !/^(sep=|# )/i.test(cells[0]));
    if (rows.length === 0) continue;
    const numbers = (): { line: number; value: string }[] =>
      rows.flatMap(({ line, cells }) => cells.map((value) => ({ line, value })));
    decimal ??= decimalOf({ values: numbers(), isFixed: true }, undefined, report);
    for (const row of rows) paths.push(readPath(row, decimal, paths.at(0)));
    if (paths.length * paths[0].length > MAX_PRICES) {
      throw new InputError(`The file holds over ${MAX_PRICES} prices. Give fewer paths or steps.`);
    }
  }
  if (paths.length === 0) throw new NoRowsError(`The file holds no paths. ${FORM}`);
  return { paths };
}

/** Reads scenarios, one a row. There is at least one, and all have the same length and the same first price. */
export function readPricePaths(source: TableSource): Promise<{ paths: Float64Array[] } & Remarks> {
  return readTable(source, PATH_TABLE, readRows);
}
