import type { Quote } from '@bellwether/protocol';

type Untradable = NonNullable<NonNullable<Quote['market']>['untradable']>;

/** Why a market quote cannot be traded now. */
export const UNTRADABLE: Record<Untradable, string> = {
  closed: 'the market is closed',
  old: 'they are too old',
  moved: 'spot has moved since',
  indicative: 'they are only indicative',
};

/** Whether the market says anything of a contract. */
export function isMarked({ market, mark }: Quote): boolean {
  return Boolean(market) || typeof mark === 'number';
}

/** Fair less mark, each as it is shown, so that the three add up on the page. */
export function shownEdge({ fair, mark }: Quote, decimals: number): number | undefined {
  if (!fair || typeof mark !== 'number') return undefined;
  return Number((Number(fair.price.toFixed(decimals)) - Number(mark.toFixed(decimals))).toFixed(decimals));
}

/** The fair view's price and greeks where there are any, and else the model's. */
export function bestOf(quote: Quote): Quote | NonNullable<Quote['fair']> {
  return quote.fair ?? quote;
}
