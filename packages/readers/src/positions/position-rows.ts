import { InputError } from '@bellwether/core-math';
import { isTicker, optionNamed } from '@bellwether/market';
import { plainDocument } from '../dialects/dialect.js';
import { POSITION_DIALECTS } from '../dialects/index.js';
import { cellReader } from '../tables/column-names.js';
import { isBlank, isNumber } from '../tables/cells/number.js';
import type { Report } from '../tables/report.js';
import { LIST_NAME, nestedRecords, textOf } from '../tables/rows/nested-records.js';
import type { Row } from '../tables/rows/row.js';
import type { Grammar, Section } from '../tables/sections.js';
import type { TableKind } from '../tables/table-kind.js';
import { type Column, type Layout, NAMES, columnsOf, isColumn, layoutOf } from './columns.js';
import { HEADINGS, isHeading, isHistoryList } from './headings.js';

export const MAX_ROWS = 100_000;
const LONGEST_QUANTITY = 24;

/** A row of a table of positions, with its cell in each known column. */
export interface PositionRow extends Row, Readonly<Record<Column, string>> {
  readonly heading: string;
  /** Cash and totals are kept only to check the positions against. */
  readonly role: 'position' | 'cash' | 'total';
}

export type PositionSection = Section<Layout, PositionRow>;

const cellsIn = cellReader(NAMES);

const isSymbol = (text: string): boolean => isTicker(text) || optionNamed(text) !== undefined;

export const POSITION_TABLE: TableKind = {
  subject: 'positions',
  needs: 'a symbol and a quantity',
  // A field of any name may hold a side or a contract.
  isColumn: () => true,
  isTypical: (cell) => isColumn(cell) || isNumber(cell) || isSymbol(cell),
  jsonRecords(value) {
    const records = [
      ...nestedRecords(plainDocument(value, POSITION_DIALECTS), (cells) => !!columnsOf({ cells })),
    ];
    // All records share one header, so the fields of orders beside a book must not reach it.
    const held = records.filter((record) => !isHistoryList(textOf(record[LIST_NAME])));
    return held.length > 0 ? held : records;
  },
  hasSpacesInCells: true,
  mayBeXml: true,
};

/** What brokers put in the symbol's column beside positions. */
const TOTAL =
  /^(\S+ ){0,2}(sub-?)?totals?( of .*| for .*| \(.*\))?:?$|^totals? (\w+ )?(value|positions|assets|equity|stocks|options|cash)\b/i;
const CASH =
  /^(cash( (&|and) .*| balances?)?|\$\$cash\w*|pending activity|equity|margin|(\w+ )?balance|(\w+ )?buying power|net (liq|account).*|(account|portfolio) value):?$/i;

/** A typed list may have only spaces between a symbol and its quantity. */
function atLastSpace(row: Row): Row {
  const parts = row.cells.length === 1 ? /^(.*\S)\s+(\S+)$/.exec(row.cells[0].slice(0, 200)) : null;
  return parts && (isSymbol(parts[1]) || isNumber(parts[2])) ? { ...row, cells: parts.slice(1) } : row;
}

/** A number that is no sum of money, date or time. */
export const isCount = (text: string): boolean => /\d/.test(text) && !/[$€£:/]|\p{L}{2}/u.test(text);

/** A name without its exchange, or the apostrophe that keeps a spreadsheet from taking it for a formula. */
const tidy = (name: string): string =>
  name.normalize('NFKC').replace(/^'(?=[=+@-])|\.$| (NASDAQ(\.\w+)?|NYSE|ARCA|AMEX|BATS)$/g, '');

/** What a row is, if it is not text. An account's name and the pieces of a disclaimer fall in the same columns. */
function roleOf(row: Omit<PositionRow, 'role'>, width: number): PositionRow['role'] | undefined {
  const name = row.symbol || row.contract;
  const quantity = row.quantity || row.shares || row.long || row.short;
  if (row.leftOut) return 'position';
  if (HEADINGS.cash.test(row.heading) || CASH.test(name)) {
    // CASH is also a ticker, but then it has a quantity, and its price is not 1.
    const isStock =
      name === 'CASH' && isCount(quantity) && !/^\$?1([.,]0*)?$/.test(row.price) && !/^cash/i.test(row.kind);
    return isStock ? 'position' : row.cells.some((cell) => /\d/.test(cell)) ? 'cash' : undefined;
  }
  if (name ? TOTAL.test(name) : row.cells.some((cell) => TOTAL.test(cell))) return 'total';
  if (isCount(quantity) || optionNamed(name)) return 'position';
  const isTyped = width <= 3 && quantity !== '';
  const isAccount = /\d{5}/.test(name) && quantity === '';
  const seemsTicker =
    isTicker(name.replace(/\*+$/, '')) && !isAccount && (isTyped || name === name.toUpperCase());
  if (seemsTicker && quantity.length <= LONGEST_QUANTITY) return 'position';
  return row.value === '' ? undefined : 'cash';
}

export function positionRow(
  row: Row,
  { header, columns = {} }: Layout,
  heading: string,
): PositionRow | undefined {
  const fields = Object.assign(cellsIn(row, columns), { line: row.line, cells: row.cells, heading });
  // NA and NAN are tickers.
  const ticker = /^[A-Z]{2,3}$/.exec(fields.symbol)?.[0];
  for (const name of Object.keys(columns) as Column[])
    if (name !== 'side' && isBlank(fields[name])) fields[name] = '';
  fields.symbol = ticker ?? tidy(fields.symbol || fields.underlying);
  fields.contract = tidy(fields.contract);
  const role = roleOf(fields, header?.cells.length ?? 2);
  return role && Object.assign(fields, { role });
}

/** Refuses a row with figures past its last column. */
export function checkWidth({ header }: Layout, row: Row, { unit }: Report): void {
  const width = header?.cells.length ?? 2;
  if (!row.cells.slice(width).some(isNumber)) return;
  throw new InputError(
    `Bad position at ${unit} ${row.line}: it has ${row.cells.length} cells, not ${width}. ` +
      (header ? 'Does a number hold an unquoted comma?' : 'Give a header that names symbol and quantity.'),
  );
}

export const POSITION_GRAMMAR: Grammar<Layout, PositionRow> = {
  limit: MAX_ROWS,
  headerless: { heading: '', columns: { symbol: 0, quantity: 1 } },
  layoutOf: (row, heading) => layoutOf(atLastSpace(row), heading),
  entriesOf(written, layout, heading) {
    const filled = written.cells.filter(Boolean);
    if (filled.length === 1 && isHeading(filled[0])) return [];
    const row = (layout.header?.cells.length ?? 2) === 2 ? atLastSpace(written) : written;
    const position = positionRow(row, layout, heading);
    if (position || layout.columns || filled.length === 1) return position ? [position] : [];
    // A row of some other table, which is kept to tell what that is.
    return [{ ...row, ...cellsIn(row, {}), heading, role: 'position' }];
  },
};
