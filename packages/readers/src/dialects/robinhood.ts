import { readNumber } from '../tables/cells/number.js';
import { type TableDialect, hasNames, withColumns } from './dialect.js';

const isHeader = hasNames('chainsymbol', 'quantity');

/** Option positions from Robinhood's API. Every row is an option, and its average price is of a whole contract. */
export const robinhood: TableDialect = {
  matches: (head) => head.some(isHeader),
  rewrite: (rows) =>
    withColumns(rows, isHeader, {
      securityType: () => 'option',
      entryPrice: (cell) => String(readNumber(cell('averageprice'), 'point') / 100),
    }),
};
