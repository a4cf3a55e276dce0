import { objectsAt } from '../tables/rows/nested-records.js';
import { type DocumentDialect, type TableDialect, hasNames, withColumns } from './dialect.js';

/** option-chain-ED-NIFTY-31-Jul-2025.csv */
const NAME = /option-chain-(?:ED|equity-derivatives)-(.+?)-(\d\d-[A-Z]{3}-\d{4})/i;

const isHeader = hasNames('chnginoi', 'ltp');

/** The chain on the site of India's National Stock Exchange. Only its name says what it is of, and nothing says when. */
export const nseChain: TableDialect = {
  matches: (head) => head.some(isHeader),
  rewrite(rows, name) {
    const [, symbol = '', expiry = '']: (string | undefined)[] = NAME.exec(name) ?? [];
    return withColumns(rows, isHeader, {
      symbol: () => symbol,
      fileExpiry: () => expiry,
      fileMarket: () => 'nse',
    });
  },
};

/** The JSON behind that page, which has its time. `filtered` repeats some of `records`. */
export const nseDocument: DocumentDialect = ({ records }) =>
  objectsAt(records, 'data', 'CE').length > 0 ? [{ ...objectsAt(records)[0], fileMarket: 'nse' }] : undefined;
