import { excerpt } from '@bellwether/market';
import { type Columns, columnsNamed, isNamedIn, plainName, words } from '../tables/column-names.js';
import { LIST_NAME } from '../tables/rows/nested-records.js';
import type { Row } from '../tables/rows/row.js';

export const NAMES = {
  contract: words('optionsymbol contractsymbol occsymbol optioncode localsymbol osikey contract option'),
  symbol: words(`symbol ticker symbolcusip tickersymbol stocksymbol tradingsymbol instrument instrumentname
    financialinstrument financialinstrumentdescription contractdesc sym security`),
  underlying: words('underlying underlyingsymbol chainsymbol stock root'),
  root: words('tradingclass optionroot root'),
  quantity: words(`quantity qty netqty netquantity contracts shares units size positionsize netposition
    sharequantity sharesheld quantityheld openquantity position pos`),
  shares: ['shares'],
  long: words('longquantity longqty long'),
  short: words('shortquantity shortqty short isshort'),
  side: words(
    'side longshort longorshort ls quantitydirection direction buysell buyorsell bs action positionside sign',
  ),
  kind: words('securitytype assettype assetcategory assetclass instrumenttype sectype kind'),
  /** A kind of security, a right, a side or a kind of account: only its values tell. */
  type: ['type'],
  multiplier: words('mult multiplier contractsize tradevaluemultiplier'),
  expiry: words(`expiry expiration expirationdate expirydate expdate exp expires maturity
    lasttradedateorcontractmonth`),
  strike: words('strike strikeprice'),
  right: words('right optiontype callput putcall putorcall callorput cp pc'),
  currency: words('currency currencyprimary ccy currencycode'),
  account: words('accountnumber accountid clientaccountid account accountname'),
  /** Per share. */
  entryPrice:
    words(`entryprice averageopenprice avgentryprice averageentryprice averagebuyprice costbasisprice costprice
    averagecostbasis costbasispershare costpershare costshare unitcost pricepaid purchaseprice tradeprice averageprice avgprice`),
  /** Per share at some brokers, and per contract at others. */
  averageCost: words('averagecost avgcost'),
  cost: words('costbasistotal costbasismoney totalcostbasis costbasis totalcost'),
  price: words('markprice mark marketprice lastprice currentprice closeprice shareprice last price'),
  value: words(
    'marketvalue mktval mktvalue currentvalue markvalue positionvalue endingvalue closevalue netliq totalvalue value',
  ),
  /** When the book was as listed. */
  heldAt: words('heldat reportdate asof asofdate cobdate statementdate snapshotdate positiondate'),
  /** When a lot was bought. */
  acquired: words(
    'dateacquired acquired acquireddate acquisitiondate opendate opendatetime opened purchasedate entrydate lotdate tradedate open',
  ),
  leftOut: ['leftout'],
  list: [LIST_NAME],
};

export type Column = keyof typeof NAMES;

export interface Layout {
  /** The header. A table without one has none. */
  readonly header?: Row;
  readonly heading: string;
  /** None if the header names no symbol or no quantity. */
  readonly columns?: Columns<Column>;
}

export const isColumn = isNamedIn(NAMES);

/** Names that show a row to be a header, though not one of positions. */
const isOtherColumn = isNamedIn({
  names: words('date time amount description name balance total fees term bid ask high low close'),
});

/** The columns that a row names, if they are enough for a table of positions. */
export function columnsOf(row: Pick<Row, 'cells'>): Columns<Column> | undefined {
  const columns = columnsNamed(row, NAMES);
  const { contract, symbol, underlying, quantity, long, short } = columns;
  if ((contract ?? symbol ?? underlying) === undefined) return undefined;
  if (quantity === undefined && (long === undefined || short === undefined)) return undefined;
  const like = (pattern: RegExp): number | undefined => {
    const index = row.cells.findIndex((name) => pattern.test(plainName(name)));
    return index < 0 ? undefined : index;
  };
  return {
    ...columns,
    shares:
      quantity !== undefined && plainName(row.cells[quantity]) === 'contracts' ? columns.shares : undefined,
    strike: columns.strike ?? like(/^(option)?strike/),
    expiry: columns.expiry ?? like(/^(option)?expir(?!y(year|month|day)$)/),
  };
}

/** Any header ends the table above it, so that the rows of another table are never read by the wrong names. */
export function layoutOf(header: Row, heading: string): Layout | undefined {
  const known = header.cells.filter((name) => isColumn(name) || isOtherColumn(name));
  if (known.length === 0) return undefined;
  const columns = columnsOf(header);
  const isOther =
    known.length >= 2 &&
    header.cells.filter(Boolean).length >= 3 &&
    !header.cells.some((name) => /^\W*\d/.test(name));
  return columns || isOther ? { header, heading, columns } : undefined;
}

/** A column as a message names it. */
export function columnName({ header }: Layout, index: number): string {
  const name = header?.cells.at(index);
  return name ? `the column ${excerpt(name)}` : `column ${index + 1}`;
}

/** The places of the columns that have no known name. */
export function unnamedColumns({ columns = {} }: Layout, rows: readonly Row[]): number[] {
  const known = new Set(Object.values(columns));
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  return Array.from({ length: width }, (_, index) => index).filter((index) => !known.has(index));
}
