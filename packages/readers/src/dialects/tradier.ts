import { objectsAt } from '../tables/rows/nested-records.js';
import type { DocumentDialect } from './dialect.js';

/** Tradier's chain. Its `trade_date` is of the last trade, and each side has a time of its own. */
export const tradierChain: DocumentDialect = (document) => {
  const options = objectsAt(document, 'options', 'option').filter((option) => 'bid_date' in option);
  if (options.length === 0) return undefined;
  return options.map(({ symbol, bid, ask, bid_date, ask_date, contract_size }) => ({
    symbol,
    bid,
    ask,
    contract_size,
    updated: Math.max(Number(bid_date), Number(ask_date)) || undefined,
  }));
};
