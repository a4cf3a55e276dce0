import type { Quote, Right } from '@bellwether/protocol';
import { fixed, percent, signed } from '../format.js';

export interface Column {
  /** Its cells' classes. */
  readonly kind: string;
  readonly name: string;
  readonly title: string;
  readonly text: (quote: Quote, decimals: number) => string;
  /** The contracts that a click adds to the positions. */
  readonly trade?: 1 | -1;
}

/** Columns under one heading. */
export interface Group {
  readonly name: 'ours' | 'market' | 'analysis';
  readonly columns: readonly Column[];
}

function money(
  kind: string,
  name: string,
  title: string,
  of: (quote: Quote) => number | null | undefined,
): Column {
  return { kind, name, title, text: (quote, decimals) => fixed(of(quote), decimals) };
}

export const PRICE = money('price', 'Price', 'Expected cost of the learned hedge', (quote) => quote.price);

const OURS: Column[] = [
  { ...money('bid', 'Bid', 'Price less a risk charge', (quote) => quote.bid), trade: -1 },
  PRICE,
  { ...money('ask', 'Ask', 'Price plus a risk charge', (quote) => quote.ask), trade: 1 },
];

const MARKET: Column[] = [
  { ...money('quoted bid', 'Bid', "The market's, as last seen", (quote) => quote.market?.bid), trade: -1 },
  money('mark', 'Mark', "The market's smile, carried to the present spot and time", (quote) => quote.mark),
  { ...money('quoted ask', 'Ask', "The market's, as last seen", (quote) => quote.market?.ask), trade: 1 },
];

const EDGE: Column = {
  kind: 'edge',
  name: 'Edge',
  title: "Price less mark, both at the market's forward. It may be our error",
  text: (quote, decimals) => signed(quote.edge, decimals),
};

const IMPLIED_VOL: Column = {
  kind: 'vol',
  name: 'IV',
  title: 'Implied volatility, over calendar time',
  text: (quote) => percent(quote.impliedVol),
};

const DELTA: Column = {
  kind: 'delta',
  name: 'Delta',
  title: 'The learned hedge, in shares per share sold',
  text: (quote) => fixed(quote.delta, 2),
};

const OVER_BASELINE: Column = {
  kind: 'baseline',
  name: 'vs BS',
  title: 'Price less the Black-Scholes price at recent realised volatility',
  text: (quote, decimals) => signed(quote.price - quote.blackScholes.price, decimals),
};

/** Whether the market says anything of a contract. */
export function isMarked({ market, mark }: Quote): boolean {
  return Boolean(market) || typeof mark === 'number';
}

/** Our prices sit next to the strike on both sides, and prices always read bid first. */
export function groupsOf(right: Right, withMarket: boolean): Group[] {
  const outward = <T>(items: T[]): T[] => (right === 'put' ? items : items.toReversed());
  return outward<Group>([
    { name: 'ours', columns: OURS },
    ...(withMarket ? [{ name: 'market', columns: MARKET } as const] : []),
    { name: 'analysis', columns: outward(withMarket ? [EDGE, DELTA] : [IMPLIED_VOL, DELTA, OVER_BASELINE]) },
  ]);
}
