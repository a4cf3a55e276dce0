import { isNumber } from '../cells/number.js';
import { readTime } from '../cells/time.js';
import { cellAt, type Row } from '../rows/row.js';
import { isPrice, looksLikeTicker, meaningOf } from './names.js';

export interface Header {
  readonly line: number;
  readonly names: readonly string[];
  /** Each column's symbol, where a second header row gives them, as pandas writes a table of several. */
  readonly symbols?: readonly string[];
}

const pricesIn = (cells: readonly string[]): (string | undefined)[] =>
  cells.map((cell) => meaningOf(cell).role).filter(isPrice);

/** Whether a row names the columns of bars, or at least some of them. */
export function isHeader({ cells }: Row): boolean {
  if (cells.filter(isNumber).length >= 4) return false;
  const prices = new Set(pricesIn(cells)).size;
  return prices >= 2 || (cells.length > 2 && cells.filter((cell) => meaningOf(cell).role).length >= 3);
}

/** Splits the first rows of a table into its header, if it has one, and the rows from there on. */
export function findHeader(rows: readonly Row[]): { header?: Header; title: Row[]; body: Row[] } {
  const holdsValues = ({ cells }: Row): boolean =>
    cells.filter(isNumber).length >= 4 && cells.some((cell) => readTime(cell));
  const firstValues = rows.findIndex(holdsValues);
  const at = rows.slice(0, firstValues < 0 ? undefined : firstValues).findLastIndex(isHeader);
  if (at < 0) return { title: [], body: [...rows] };

  const { line, cells } = rows[at];
  const firstTimed = rows.findIndex(
    (row, index) =>
      index > at && row.cells.some((cell) => (/\d/.test(cell) && !looksLikeTicker(cell)) || readTime(cell)),
  );
  const end = firstTimed < 0 ? rows.length : firstTimed;
  const others = [...rows.slice(Math.max(0, at - 1), at), ...rows.slice(at + 1, end)];

  const namesRepeat = pricesIn(cells).length >= 8;
  const priceColumns = [...cells.keys()].filter((column) => isPrice(meaningOf(cells[column]).role));
  const symbols = others.find(
    (row) =>
      (namesRepeat || meaningOf(row.cells[0]).role === 'symbol') &&
      priceColumns.every((column) => looksLikeTicker(cellAt(row, column).toUpperCase())),
  );
  // pandas names the index on a row of its own.
  const indexNames = rows.slice(at + 1, end).find((row) => meaningOf(row.cells[0]).role === 'time');
  const names = indexNames && !meaningOf(cells[0]).role ? cells.with(0, indexNames.cells[0]) : cells;
  return {
    header: { line, names, symbols: symbols?.cells },
    title: rows.slice(0, at),
    body: rows.slice(end),
  };
}
