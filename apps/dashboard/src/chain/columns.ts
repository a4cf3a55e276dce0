import type { Quote } from '@bellwether/protocol';
import type { ColumnSet } from '../state/selection.js';
import { fixed, percent, signed, significant } from '../text/format.js';
import { bestOf, shownEdge } from '../text/market.js';
import type { TermName } from '../text/terms.js';

export interface Column {
  /** Its cells' classes. */
  readonly kind: string;
  readonly term: TermName;
  readonly text: (quote: Quote, decimals: number) => string;
  /** Only of the column that leads: its price, which takes the focus and shows its moves. */
  readonly lead?: (quote: Quote) => number | undefined;
  /** The contracts that a click adds to the book. */
  readonly trade?: 1 | -1;
}

type Read = (quote: Quote) => number | null | undefined;

function price(kind: string, term: TermName, of: Read): Column {
  return { kind, term, text: (quote, decimals) => fixed(of(quote), decimals) };
}

function lead(term: TermName, of: NonNullable<Column['lead']>): Column {
  return { ...price('lead', term, of), lead: of };
}

function difference(
  term: TermName,
  of: (quote: Quote, decimals: number) => number | null | undefined,
): Column {
  return { kind: 'edge', term, text: (quote, decimals) => signed(of(quote, decimals), decimals) };
}

function delta(of: Read): Column {
  return { kind: 'delta', term: 'Delta', text: (quote) => fixed(of(quote), 2) };
}

const MODEL = lead('Model', (quote) => quote.price);
const FAIR = lead('Fair', (quote) => quote.fair?.price);

const MARKET: Column[] = [
  { ...price('quoted bid', 'Bid', (quote) => quote.market?.bid), trade: -1 },
  { ...price('quoted ask', 'Ask', (quote) => quote.market?.ask), trade: 1 },
  price('mark', 'Mark', (quote) => quote.mark),
  FAIR,
  difference('Edge', shownEdge),
  delta((quote) => bestOf(quote).delta),
];

function modelColumns(withMarket: boolean): Column[] {
  return [
    { ...price('bid', 'Our bid', (quote) => quote.bid), trade: -1 },
    { ...price('ask', 'Our ask', (quote) => quote.ask), trade: 1 },
    MODEL,
    withMarket
      ? difference('vs mark', (quote) => quote.edge)
      : difference('vs BS', (quote) => quote.price - quote.blackScholes.price),
    { kind: 'vol', term: 'IV', text: (quote) => percent(quote.impliedVol) },
    delta((quote) => quote.delta),
  ];
}

function greekColumns(withMarket: boolean): Column[] {
  return [
    withMarket ? FAIR : MODEL,
    delta((quote) => bestOf(quote).delta),
    { kind: 'gamma', term: 'Gamma', text: (quote) => significant(bestOf(quote).gamma) },
    price('theta', 'Theta', (quote) => bestOf(quote).theta),
    { kind: 'vega', term: 'Vega', text: (quote, decimals) => fixed(bestOf(quote).vega, decimals + 1) },
  ];
}

/** Calls and puts read in the same order, so that mark, fair and edge add up the same way on both sides. */
export function columnsIn(set: ColumnSet, withMarket: boolean): Column[] {
  if (set === 'greeks') return greekColumns(withMarket);
  return set === 'market' ? MARKET : modelColumns(withMarket);
}
