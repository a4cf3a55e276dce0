import { type OperatorFunction, map } from 'rxjs';
import type { Chain, ChainRequest } from '../quotes/chain.js';
import { quoteChain } from '../quotes/quote-chain.js';
import type { Outlook } from './to-scenarios.js';

/** Quotes a chain on each outlook's scenarios. Requests that share an outlook share its paths. */
export function toQuotes(request: ChainRequest = {}): OperatorFunction<Outlook, Chain> {
  return map(({ model }) => quoteChain(model, request));
}
