import { type Diagnostic, warning } from '../diagnostic.js';
import { bareTicker } from './ticker.js';

/** The coins in one of Deribit's contracts, where that is not one. */
const CONTRACT_SIZES = new Map([
  ['SOL', 10],
  ['AVAX', 100],
  ['XRP', 1000],
  ['MATIC', 1000],
  ['TRX', 10_000],
]);

/**
 * The quantity of a crypto option counts coins, as Deribit's API does. Where an exchange's contract is several coins,
 * someone who counts contracts would be hedged for a fraction of their book.
 */
export function coinQuantityWarning(root: string, market: string): Diagnostic | undefined {
  const coin = bareTicker(root);
  const size = market === 'crypto' ? CONTRACT_SIZES.get(coin)?.toLocaleString('en-US') : undefined;
  if (size === undefined) return undefined;
  return warning(
    'quantity-in-coins',
    `Quantities of ${coin} options are taken as coins. One of Deribit's contracts is ${size} ${coin}: ` +
      `if yours count those, multiply them by ${size}, or give the file a multiplier column.`,
    { symbol: coin },
  );
}
