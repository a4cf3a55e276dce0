import { closingRootOf } from '@bellwether/market';
import { plainName } from '../tables/column-names.js';
import type { Row } from '../tables/rows/row.js';
import { type TableDialect, hasNames, textIn, withColumns } from './dialect.js';

/** xyz-options-exp-2026-06-18-weekly-show-all-stacked-03-10-2026.csv: the symbol, the expiry and the day of the download. */
const NAME =
  /([a-z][a-z.]*)-(?:options|volatility-greeks)-exp-(\d{4}-\d\d-\d\d)(.*?)(?:-(\d\d)-(\d\d)-(\d{4})|\.|$)/i;
const FOOTER = /^Downloaded from Barchart.com as of (\d\d)-(\d\d)-(\d{4})(.*)$/i;

const isHeader = hasNames('strike', 'bid', 'ask');
const hasOwnColumns = (row: Row): boolean =>
  ['midpoint', 'moneyness'].some((name) => hasNames('strike', 'openint', name)(row));

/** Its "Time" is of each contract's last trade. */
const withoutTime = (row: Row): Row =>
  isHeader(row)
    ? { ...row, cells: row.cells.map((name) => (plainName(name) === 'time' ? 'Last Trade' : name)) }
    : row;

/** Barchart's chain of one expiry, stacked or side by side. */
export const barchart: TableDialect = {
  matches: (head, name) => NAME.test(name) || head.some(hasOwnColumns) || textIn(head, FOOTER).length > 0,
  rewrite(rows, name) {
    const [, symbol = '', expiry = '', series = '', ...named]: (string | undefined)[] = NAME.exec(name) ?? [];
    const footer = textIn(rows.slice(-5), FOOTER).slice(1);
    const [month, day, year, clock = ''] = footer.length > 0 ? footer : named;
    const ticker = symbol.toUpperCase();
    return withColumns(rows.map(withoutTime), isHeader, {
      root: () => (series.includes('weekly') ? closingRootOf(ticker, 'nyse') : ticker),
      fileExpiry: () => expiry,
      fileTime: () => (year ? `${year}-${month}-${day}${clock}` : ''),
      quality: () => 'delayed',
    });
  },
};
