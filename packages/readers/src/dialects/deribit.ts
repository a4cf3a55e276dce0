import { readNumber } from '../tables/cells/number.js';
import type { Row } from '../tables/rows/row.js';
import { type CellReader, type TableDialect, hasNames, withColumns } from './dialect.js';

const isHeader = (row: Row): boolean =>
  hasNames('instrumentname', 'size')(row) || hasNames('instrument', 'size', 'markprice')(row);

const nameOf = (cell: CellReader): string => cell('instrumentname') || cell('instrument');

/** An inverse perpetual is sized in dollars, and hedges like that many dollars of its coin. */
function perpetual(cell: CellReader): { coin: string; coins: number } | undefined {
  const coin = /^(BTC|ETH)-PERPETUAL$/.exec(nameOf(cell))?.[1];
  const dollars = readNumber(cell('size'), 'point');
  const coins = dollars / readNumber(cell('markprice'), 'point');
  return coin && Number.isInteger(dollars) && Number.isFinite(coins) ? { coin, coins } : undefined;
}

/** Deribit's positions. The price of an option on BTC or ETH is in coin, at a rate that the file does not give. */
export const deribitPositions: TableDialect = {
  matches: (head) =>
    head.some(isHeader) && head.some(({ cells }) => cells.some((cell) => /^(BTC|ETH)-/.test(cell))),
  rewrite: (rows, _, report) =>
    withColumns(rows, isHeader, {
      symbol: (cell) => perpetual(cell)?.coin ?? nameOf(cell),
      quantity(cell) {
        const coins = perpetual(cell)?.coins;
        if (coins === undefined) return cell('size');
        report.note(
          'sized-in-dollars',
          `Turned the dollars of ${nameOf(cell)} into coins, at its mark price.`,
        );
        return coins.toFixed(8);
      },
      securityType: (cell) => (perpetual(cell) ? '' : cell('kind')),
      entryPrice: (cell) =>
        cell('entryprice') ||
        (/^(BTC|ETH)-.*-[CP]$/.test(nameOf(cell)) ? '' : cell('averageprice') || cell('avgprice')),
    }),
};
