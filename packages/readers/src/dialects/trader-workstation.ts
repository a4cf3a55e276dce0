import { readNumber } from '../tables/cells/number.js';
import type { Row } from '../tables/rows/row.js';
import { type CellReader, type TableDialect, hasNames, withColumns } from './dialect.js';

const isPortfolio = hasNames('financialinstrumentdescription', 'position');

/** SPX APR2022 4300 P [SPXW  220429P04300000 100]: only the brackets hold the day, the root and the multiplier. */
const bracketed = (cell: CellReader): (string | undefined)[] =>
  /\[(.{15,21})\s(\d+)\]$/.exec(cell('financialinstrumentdescription') || cell('contractdesc')) ?? [];

/** Export Portfolio, in the account window of Interactive Brokers' Trader Workstation. */
export const twsPortfolio: TableDialect = {
  matches: (head) => head.some(isPortfolio),
  rewrite(rows) {
    const cash = rows.findIndex(({ cells }) => cells.some((cell) => /^Cash\sBalances$/i.test(cell)));
    const end = cash > rows.findLastIndex(isPortfolio) ? cash : undefined;
    return withColumns(rows.slice(0, end), isPortfolio, {
      optionSymbol: (cell) => bracketed(cell)[1] ?? '',
      multiplier: (cell) => bracketed(cell)[2] ?? '',
    });
  },
};

const isFrame = (row: Row): boolean =>
  ['avgcost', 'averagecost'].some((cost) =>
    ['contract', 'sectype', 'conid'].some((mark) => hasNames('position', cost, mark)(row)),
  );

/** A field of the contract, from its own column or from Python's Option(symbol='XYZ', strike=52.5, ...). */
const field =
  (name: string) =>
  (cell: CellReader): string =>
    cell(name.toLowerCase()) || (new RegExp(`[( ]${name}='?([^',)]*)`).exec(cell('contract'))?.[1] ?? '');

const secType = (cell: CellReader): string =>
  field('secType')(cell) || (/^(\w+)\(/.exec(cell('contract'))?.[1] ?? '');

/** The positions as its web API gives them, or as ib_async puts them in a data frame. A cost is of a whole contract. */
export const twsFrame: TableDialect = {
  matches: (head) => head.some(isFrame),
  rewrite: (rows) =>
    withColumns(rows, isFrame, {
      optionSymbol: (cell) => bracketed(cell)[1] ?? field('localSymbol')(cell),
      symbol: (cell) => field('symbol')(cell) || cell('ticker') || cell('contractdesc') || cell('contract'),
      secType: (cell) => secType(cell) || cell('assetclass'),
      expiry: (cell) => field('lastTradeDateOrContractMonth')(cell) || cell('expiry'),
      ...Object.fromEntries(
        ['strike', 'right', 'multiplier', 'currency', 'tradingClass'].map((name) => [name, field(name)]),
      ),
      entryPrice(cell) {
        const isOption = /^opt/i.test(secType(cell) || cell('assetclass'));
        const shares = readNumber(field('multiplier')(cell), 'point') || (isOption ? 100 : 1);
        return String(readNumber(cell('avgcost') || cell('averagecost'), 'point') / shares);
      },
    }),
};
