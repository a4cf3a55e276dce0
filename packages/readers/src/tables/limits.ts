import { InputError } from '@bellwether/core-math';
import { plural } from '@bellwether/market';

/** What the readers take on. Sizes count after decompression, so a small archive cannot hide a huge file. */
export const FILE_LIMITS = {
  /** Of one file, or of all that one archive holds. */
  bytes: 2 ** 30,
  lines: 30_000_000,
  lineLength: 2 ** 16,
  /** A JSON value that is parsed whole: anything but JSON Lines and a top-level array, which are streamed. */
  jsonValueLength: 2 ** 26,
  /** Rows of the chosen symbol. Ten years of one-minute bars round the clock are 5.3 million. */
  rows: 6_000_000,
  /** An Excel workbook, which is parsed whole. */
  workbookBytes: 2 ** 28,
  /** Cells that are held at once: those of a workbook, or of one row group of Parquet. */
  cells: 50_000_000,
  /** In one folder or archive. */
  files: 20_000,
} as const;

export function checkRowCount(count: number, limit: number): void {
  if (count > limit) throw new InputError(`The file is over the limit of ${plural(limit, 'row')}. Split it.`);
}
