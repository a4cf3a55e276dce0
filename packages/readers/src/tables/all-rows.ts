import { checkRowCount } from './limits.js';
import type { Row } from './rows/row.js';

/** Every row of a table that is small enough to hold as text. */
export async function allRows(batches: AsyncIterable<readonly Row[]>, limit: number): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const batch of batches) {
    for (const row of batch) rows.push(row);
    checkRowCount(rows.length, limit);
  }
  // JSON gives a longer header whenever a field first appears, and the last serves every record.
  const names = rows.findLast(({ isNames }) => isNames);
  return names ? [{ ...names, line: rows[0].line }, ...rows.filter(({ isNames }) => !isNames)] : rows;
}
