import { buffer } from 'node:stream/consumers';
import { InputError } from '@bellwether/core-math';
import { plural } from '@bellwether/market';
import type { DecodedArray, FileMetaData, SchemaElement } from 'hyparquet';
import { damaged } from '../errors.js';
import { FILE_LIMITS } from '../limits.js';
import type { Report } from '../report.js';
import type { Row } from '../rows/row.js';
import type { TableKind } from '../table-kind.js';
import { checkSize, type Unpacked } from '../text/bytes.js';

const BATCH_ROWS = 1000;
const UNITS_A_MILLISECOND = { MILLIS: 1, MICROS: 1e3, NANOS: 1e6 };

const iso = (time: unknown): string => new Date(Number(time)).toISOString();

/** The decimal that a 32-bit float stands for: 50.1, not 50.099998474121094. */
function shortFloat(value: unknown): string {
  const spellings = [6, 7, 8, 9].map((digits) => Number(Number(value).toPrecision(digits)));
  return String(spellings.find((short) => Math.fround(short) === value) ?? NaN);
}

/** How to write a column's values as a text file would have them. */
function spellingOf({
  type,
  logical_type: logical,
  converted_type: converted,
}: SchemaElement): (value: unknown) => string {
  if (logical?.type === 'TIMESTAMP' && !logical.isAdjustedToUTC) return (value) => iso(value).slice(0, -1);
  if (logical?.type === 'TIME')
    return (value) => iso(Number(value) / UNITS_A_MILLISECOND[logical.unit]).slice(11, -1);
  if (logical?.type === 'DATE' || converted === 'DATE') {
    return (value) => iso(value instanceof Date ? value : Number(value) * 86_400_000).slice(0, 10);
  }
  if (type === 'FLOAT') return shortFloat;
  return (value) => (value instanceof Date ? iso(value) : String(value).trim());
}

function checkExtent({ row_groups: groups }: FileMetaData, unpacked: Unpacked): void {
  let rows = 0;
  for (const { num_rows: count, columns } of groups) {
    for (const column of columns)
      checkSize((unpacked.bytes += Number(column.meta_data?.total_uncompressed_size ?? 0)));
    // A run of equal values takes a few bytes, however long it is.
    if ((rows += Number(count)) > FILE_LIMITS.lines || Number(count) * columns.length > FILE_LIMITS.cells) {
      throw new InputError(
        `The file is over the limit of ${plural(FILE_LIMITS.lines, 'row')}, or of ${plural(FILE_LIMITS.cells, 'cell')} in a row group. Split it.`,
      );
    }
  }
}

/** The rows of a Parquet file, below one of its columns' names. Nested columns are left out. */
export async function* parquetRows(
  bytes: AsyncIterable<Buffer>,
  unpacked: Unpacked,
  kind: TableKind,
  report: Report,
): AsyncGenerator<Row[]> {
  const file = new Uint8Array(await buffer(bytes)).buffer;
  const { parquetMetadata, parquetRead, parquetSchema } = await import('hyparquet');
  const { compressors } = await import('hyparquet-compressors');
  report.unit = 'record';
  try {
    const metadata = parquetMetadata(file);
    checkExtent(metadata, unpacked);
    const flat = parquetSchema(metadata).children.filter(({ children }) => children.length === 0);
    const names = flat.map(({ element }) => element.name);
    const spellings = flat.map(({ element }) => spellingOf(element));
    if (!kind.isHeaderless) yield [{ line: 1, cells: names }];

    let rowStart = 0;
    for (const group of metadata.row_groups) {
      const rowEnd = rowStart + Number(group.num_rows);
      const pages = new Map(names.map((name) => [name, [] as DecodedArray[]]));
      await parquetRead({
        ...{ file, metadata, compressors, columns: names, rowStart, rowEnd },
        onChunk: ({ columnName, columnData }) => pages.get(columnName)?.push(columnData),
      });
      const columns = names.map((name) =>
        (function* () {
          for (const page of pages.get(name) ?? []) yield* page as Iterable<unknown>;
          throw new Error(`column ${name} is short`);
        })(),
      );
      while (rowStart < rowEnd) {
        const rows = Array.from({ length: Math.min(BATCH_ROWS, rowEnd - rowStart) }, () => ({
          line: ++rowStart,
          cells: columns.map((values, column) => {
            const { value } = values.next();
            return value === null || value === undefined ? '' : spellings[column](value);
          }),
        }));
        yield rows.filter(({ cells }) => cells.some(Boolean));
      }
    }
  } catch (error) {
    throw damaged('Parquet file', error);
  }
}
