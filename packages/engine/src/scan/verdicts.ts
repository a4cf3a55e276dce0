import { extend } from '@bellwether/core-math';
import type { Calendar } from '@bellwether/market';
import type { Chain, Quote } from '../terms/chain.js';
import { tradesIn } from './trade.js';

/** Calls cheap or dear what a scan at its default costs would buy or sell. A chain that is not live loses any such word. */
export function addVerdicts(chain: Chain, calendar: Calendar): Chain {
  const tradeOf = tradesIn(chain, calendar, {});
  const quotes = chain.quotes.map((quote): Quote => {
    const side = tradeOf(quote)?.side;
    const verdict = side && (side === 'buy' ? 'cheap' : 'dear');
    return verdict === quote.verdict ? quote : extend(quote, { verdict });
  });
  return { ...chain, quotes };
}
