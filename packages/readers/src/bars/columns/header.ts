import { isNumber } from '../../tables/cells/number.js';
import { readTime } from '../../tables/cells/time.js';
import { cellAt, type Row } from '../../tables/rows/row.js';
import { bestOf } from '../../tables/votes.js';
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
export function isHeader(row: Row): boolean {
  if (holdsValues(row)) return false;
  const { cells } = row;
  const roles = new Set(cells.map((cell) => meaningOf(cell).role));
  return new Set(pricesIn(cells)).size >= 2 || (cells.length > 2 && roles.has('time') && roles.has('volume'));
}

/** Whether a row has enough numbers to be a bar. */
export function holdsValues({ cells }: Row): boolean {
  return cells.filter(isNumber).length >= 4;
}

/** Further header rows hold only words and tickers. */
function isBelowHeader({ cells }: Row): boolean {
  return cells.some((cell) => readTime(cell) !== undefined || (/\d/.test(cell) && !looksLikeTicker(cell)));
}

function symbolRow(names: readonly string[], neighbours: readonly Row[]): Row | undefined {
  const priceColumns = [...names.keys()].filter((column) => isPrice(meaningOf(names[column]).role));
  const namesRepeat = priceColumns.length >= 8;
  return neighbours.find(
    (row) =>
      (namesRepeat || meaningOf(row.cells[0]).role === 'symbol') &&
      priceColumns.every((column) => looksLikeTicker(cellAt(row, column).toUpperCase())),
  );
}

/** Splits the first rows of a table into its title, its header, if it has one, and the rest. */
export function findHeader(rows: readonly Row[]): { header?: Header; title: Row[]; body: Row[] } {
  const firstBar = rows.findIndex((row) => holdsValues(row) && row.cells.some((cell) => readTime(cell)));
  const candidates = rows.slice(0, firstBar < 0 ? undefined : firstBar).filter(isHeader);
  // C, L and O are tickers too, so take the row that names the most prices, and of those the last.
  const best = bestOf(candidates.reverse(), ({ cells }) => new Set(pricesIn(cells)).size);
  if (!best) return { title: [], body: [...rows] };

  const { line, cells } = best;
  const title = rows.slice(0, rows.indexOf(best));
  const rest = rows.slice(title.length + 1);
  const end = rest.findIndex(isBelowHeader);
  const [below, body] = end < 0 ? [rest, []] : [rest.slice(0, end), rest.slice(end)];

  // pandas names the index on a row of its own.
  const indexName = below.map((row) => row.cells[0]).find((name) => meaningOf(name).role === 'time');
  const names = indexName && !meaningOf(cells[0]).role ? cells.with(0, indexName) : cells;
  return {
    header: { line, names, symbols: symbolRow(cells, [...title.slice(-1), ...below])?.cells },
    title,
    body,
  };
}
