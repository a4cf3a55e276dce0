import { InputError } from '@bellwether/core-math';
import { isTicker, optionNamed } from '@bellwether/market';
import { isBlank, isNumber } from '../tables/cells/number.js';
import { type Columns, columnsNamed, isNamedIn, plainName } from '../tables/column-names.js';
import { NoRowsError } from '../tables/errors.js';
import { type Report, Tally } from '../tables/report.js';
import { nestedRecords } from '../tables/rows/nested-records.js';
import { cellAt, type Row } from '../tables/rows/row.js';
import type { TableKind } from '../tables/table-kind.js';

const words = (text: string): string[] => text.split(' ');

const NAMES = {
  symbol: words(
    'optionsymbol contractsymbol occsymbol localsymbol symbol ticker contract instrument instrumentname financialinstrument sym',
  ),
  underlying: words('underlying underlyingsymbol root stock'),
  quantity: words('quantity qty netqty position pos contracts shares units size'),
  side: words('side longshort quantitydirection direction buysell action position'),
  kind: words('securitytype assettype assetcategory assetclass instrumenttype sectype type'),
  multiplier: words('mult multiplier'),
  expiry: words('expiry expiration expirationdate expirydate expdate exp'),
  strike: words('strike strikeprice'),
  right: words('right optiontype callput putcall cp type'),
};

type PositionColumns = Columns<keyof typeof NAMES>;

/** The cells of one position, each empty if the table lacks it. */
export interface PositionRow extends Readonly<Record<Exclude<keyof typeof NAMES, 'underlying'>, string>> {
  readonly line: number;
}

const LONGEST_QUANTITY = 24;
const HEADERLESS: PositionColumns = { symbol: 0, quantity: 1 };

/** What brokers put in the symbol's column beside positions. CASH is also a ticker, but then it has a quantity. */
const TOTALS = /^(cash( (&|and) .*)?|pending activity|(\w+ )?(sub)?totals?:?)$/i;

function headerOf(row: Pick<Row, 'cells'>): PositionColumns | undefined {
  const { side, ...columns } = columnsNamed(row, NAMES);
  if ((columns.symbol ?? columns.underlying) === undefined || columns.quantity === undefined)
    return undefined;
  return side === columns.quantity ? columns : { ...columns, side };
}

const isColumn = isNamedIn(NAMES);
const isSymbol = (text: string): boolean => isTicker(text) || optionNamed(text) !== undefined;

export const POSITION_TABLE: TableKind = {
  subject: 'positions',
  needs: 'a symbol and a quantity',
  isColumn,
  isTypical: (cell) => isColumn(cell) || isNumber(cell) || isSymbol(cell),
  jsonRecords: (value) => nestedRecords(value, (cells) => !!headerOf({ cells })),
  hasSpacesInCells: true,
};

/** Interactive Brokers starts each row with its section. Trades have symbols and quantities too, and lots repeat a summary. */
function openPositions(rows: readonly Row[]): readonly Row[] {
  const isHeader = (row: Row): boolean => plainName(cellAt(row, 1)) === 'header';
  if (!rows.some(isHeader)) return rows;
  let isOpen = false;
  return rows.filter((row) => {
    if (isHeader(row)) isOpen = plainName(row.cells[0]) === 'openpositions';
    return isOpen && !row.cells.slice(1, 3).some((cell) => /^(lot|(sub)?total|notes)$/i.test(cell));
  });
}

/** A typed list may have only spaces between a symbol and its quantity. */
function atLastSpace(row: Row): Row {
  const parts = row.cells.length === 1 ? /^(.*\S)\s+(\S+)$/.exec(row.cells[0].slice(0, 200)) : null;
  return parts && (isSymbol(parts[1]) || isNumber(parts[2])) ? { ...row, cells: parts.slice(1) } : row;
}

function cellsOf(row: Row, columns: PositionColumns): PositionRow {
  const cell = (name: keyof typeof NAMES): string =>
    isBlank(cellAt(row, columns[name])) ? '' : cellAt(row, columns[name]);
  return {
    line: row.line,
    symbol: (cellAt(row, columns.symbol) || cell('underlying')).normalize('NFKC').replace(/\.$/, ''),
    quantity: cell('quantity'),
    side: cell('side'),
    kind: cell('kind'),
    multiplier: cell('multiplier'),
    expiry: cell('expiry'),
    strike: cell('strike'),
    right: cell('right'),
  };
}

/** A number that is no sum of money, date or time. */
const isCount = (text: string): boolean => /\d/.test(text) && !/[$€£:/]|\p{L}{2}/u.test(text);

/** Whether a row is meant as a position. An account's name and the pieces of a disclaimer fall in the same columns. */
function seemsPosition({ symbol, quantity }: PositionRow, width: number): boolean {
  if (TOTALS.test(symbol)) return symbol === 'CASH' && isCount(quantity);
  if (isCount(quantity) || optionNamed(symbol)) return true;
  const isTyped = width <= 3 && quantity !== '';
  return (
    isTicker(symbol.replace(/\*+$/, '')) &&
    quantity.length <= LONGEST_QUANTITY &&
    (isTyped || symbol === symbol.toUpperCase())
  );
}

/** The rows that are meant as positions, sound or not. Each header holds for the rows below it. */
export function positionRows(table: readonly Row[], report: Report): PositionRow[] {
  const rows = openPositions(table);
  const positions: PositionRow[] = [];
  const skipped = new Tally();
  const hasHeader = rows.map(atLastSpace).some(headerOf);
  let columns = hasHeader ? undefined : HEADERLESS;
  let width = 2;
  for (const written of rows) {
    if (/^(#|\/\/)/.test(written.cells[0])) continue;
    const row = width === 2 ? atLastSpace(written) : written;
    const header = headerOf(row);
    if (header) {
      [columns, width] = [header, row.cells.length];
      continue;
    }
    const position = cellsOf(row, columns ?? HEADERLESS);
    // Above the header only a whole contract counts, and not a line of an account's summary.
    const isHeld = columns
      ? seemsPosition(position, width)
      : isCount(position.quantity) && optionNamed(position.symbol);
    if (!isHeld) skipped.add(row.line);
    else if (row.cells.slice(width).some(isNumber)) {
      throw new InputError(
        `Bad position at ${report.unit} ${row.line}: it has ${row.cells.length} cells, not ${width}. ` +
          (hasHeader
            ? 'Does a number hold an unquoted comma?'
            : 'Give a header that names symbol and quantity.'),
      );
    } else positions.push(position);
  }
  if (!hasHeader && !positions.some(({ symbol, quantity }) => isSymbol(symbol) && /\d/.test(quantity))) {
    throw new NoRowsError(
      "The file holds no positions. Give a broker's export of positions, or the header symbol,quantity and one position a row.",
    );
  }
  if (skipped.count > 0)
    report.note('skipped-text', `Skipped titles, cash and totals (${skipped.where(report)}).`);
  return positions;
}
