import { InputError } from '@bellwether/core-math';
import { plural } from '@bellwether/market';
import type { Row } from './row.js';

/** Every row of a table that is small enough to hold as text. */
export async function allRows(batches: AsyncIterable<Row[]>, limit: number): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const batch of batches) {
    for (const row of batch) rows.push(row);
    if (rows.length > limit)
      throw new InputError(`The file is over the limit of ${plural(limit, 'row')}. Split it.`);
  }
  return rows;
}
