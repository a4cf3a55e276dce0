import type { Quote } from './wire/chain.js';

/**
 * Whether the market offers a contract below our bid, or bids above our ask. The edge must be as large too, so that
 * an old quote, a wrong rate or another exercise style picks nothing out.
 */
export function verdictOn({ bid, price, ask, market, edge }: Quote): 'cheap' | 'dear' | undefined {
  if (!market || typeof edge !== 'number') return undefined;
  if (market.ask < bid && edge > price - bid) return 'cheap';
  return market.bid > ask && edge < price - ask ? 'dear' : undefined;
}
