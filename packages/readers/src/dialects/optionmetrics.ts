import { readNumber } from '../tables/cells/number.js';
import { plainName } from '../tables/column-names.js';
import { cellAt } from '../tables/rows/row.js';
import { shareOf } from '../tables/votes.js';
import { type TableDialect, hasNames, withColumns } from './dialect.js';

const isHeader = hasNames('cpflag', 'strikeprice', 'bestoffer');

/** OptionMetrics gives strikes in thousandths, unless a researcher has divided them and kept the names. */
export const optionMetrics: TableDialect = {
  matches: (head) => head.some(isHeader),
  rewrite(rows) {
    const column = rows.find(isHeader)?.cells.map(plainName).indexOf('strikeprice');
    const strikes = rows
      .map((row) => readNumber(cellAt(row, column), 'point'))
      .filter((strike) => strike > 0);
    const scale = shareOf(strikes, (strike) => strike % 250 === 0 || strike >= 1e5) > 0.5 ? 1000 : 1;
    return withColumns(rows, isHeader, {
      strike: (cell) => String(readNumber(cell('strikeprice'), 'point') / scale),
    });
  },
};
