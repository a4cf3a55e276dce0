import { extend } from '@bellwether/core-math';
import type { ExpiryMarks } from '../marks/marks.js';
import type { ReadyOutlook } from '../outlook/outlook.js';
import type { Chain, Quote } from '../terms/chain.js';
import { reasonsFor } from './reason.js';
import { fairValuations } from './valuations.js';
import { weightsOf } from './weights.js';

/** Gives each quote that has a mark its fair view. `marks` has every quoted expiry up to the chain's last. */
export function addFair(chain: Chain, outlook: ReadyOutlook, marks: ReadonlyMap<number, ExpiryMarks>): Chain {
  const valuations = fairValuations(outlook, marks);
  const views = new Map<string, (quote: Quote) => Quote['fair']>();
  for (const comparison of chain.comparisons ?? []) {
    const expiry = Date.parse(comparison.expiry);
    const fair = valuations.get(expiry);
    const market = marks.get(expiry);
    if (!fair || !market) continue;
    const reasonAt = reasonsFor(fair, market, comparison, weightsOf(outlook.model));
    views.set(comparison.expiry, ({ strike, right, mark }) => {
      const value = fair.greeks(strike, right);
      if (!value || typeof mark !== 'number') return null;
      const edge = value.price - mark;
      return extend(value, { edge, reason: reasonAt(strike, edge) });
    });
  }
  const quotes = chain.quotes.map((quote) =>
    extend(quote, { fair: views.get(quote.expiry)?.(quote) ?? null }),
  );
  return { ...chain, quotes };
}
