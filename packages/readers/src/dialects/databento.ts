import { objectsAt, textOf } from '../tables/rows/nested-records.js';
import { type DocumentDialect, type TableDialect, hasNames, withColumns } from './dialect.js';

const isHeader = hasNames('tsrecv', 'bidpx00', 'askpx00');

/** Unless asked for decimals, a price is in billionths, and a missing one is the largest 64-bit integer. */
function priceOf(text: string): string {
  if (!/^\d{7,}$/.test(text)) return text;
  return Number(text) > 9e18 ? '' : String(Number(text) / 1e9);
}

/** Databento's best bids and offers, with their symbols mapped. `ts_event` is of the last trade, and so is not used. */
export const databentoTable: TableDialect = {
  matches: (head) => head.some(isHeader),
  rewrite: (rows) =>
    withColumns(rows, isHeader, {
      quoteTime: (cell) => cell('tsrecv'),
      bid: (cell) => priceOf(cell('bidpx00')),
      ask: (cell) => priceOf(cell('askpx00')),
    }),
};

export const databentoDocument: DocumentDialect = ({ ts_recv: time, symbol, levels }) =>
  time === undefined || levels === undefined
    ? undefined
    : objectsAt(levels)
        .slice(0, 1)
        .map((best) => ({
          time,
          symbol,
          bid: priceOf(textOf(best.bid_px)),
          ask: priceOf(textOf(best.ask_px)),
        }));
