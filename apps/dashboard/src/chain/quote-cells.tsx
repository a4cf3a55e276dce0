import type { Quote } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { fixed, percent, signed } from '../format.js';
import { hasExpired } from '../time.js';

interface Column {
  readonly name: string;
  readonly title: string;
  readonly text: (quote: Quote, decimals: number) => string;
}

const PRICE: Column = {
  name: 'Price',
  title: 'Expected cost of the learned hedge',
  text: (quote, decimals) => fixed(quote.price, decimals),
};

const MARKET: Column[] = [
  { name: 'Bid', title: 'Price less a risk charge', text: (quote, decimals) => fixed(quote.bid, decimals) },
  PRICE,
  { name: 'Ask', title: 'Price plus a risk charge', text: (quote, decimals) => fixed(quote.ask, decimals) },
];

const ANALYSIS: Column[] = [
  { name: 'IV', title: 'Implied volatility, over calendar time', text: (quote) => percent(quote.impliedVol) },
  {
    name: 'Delta',
    title: 'The learned hedge, in shares per share sold',
    text: (quote) => fixed(quote.delta, 2),
  },
  {
    name: 'vs BS',
    title: 'Price less the Black-Scholes price at recent realised volatility',
    text: (quote, decimals) => signed(quote.price - quote.blackScholes.price, decimals),
  },
];

/** Prices sit next to the strike on both sides, and always read bid, price, ask. */
export const COLUMNS = { call: [...ANALYSIS.toReversed(), ...MARKET], put: [...MARKET, ...ANALYSIS] };

/** Which way a shown price moved at the newest bar. */
function useMove(time: string | null, price: number): 'up' | 'down' | '' {
  const last = useRef({ time, price, before: price });
  if (last.current.time !== time) last.current = { time, price, before: last.current.price };
  const { before } = last.current;
  return price > before ? 'up' : price < before ? 'down' : '';
}

interface Props {
  readonly quote: Quote;
  readonly time: string | null;
  readonly spot: number;
  readonly decimals: number;
  readonly selected: boolean;
  /** The one price that Tab stops at. Arrow keys reach the rest. */
  readonly tabStop: boolean;
  readonly onSelect: () => void;
}

export function QuoteCells({ quote, time, spot, decimals, selected, tabStop, onSelect }: Props): JSX.Element {
  const { right, strike } = quote;
  const move = useMove(time, Number(quote.price.toFixed(decimals)));
  const exercisable = right === 'call' ? strike < spot : strike > spot;
  const inTheMoney = hasExpired(quote.expiry, time) ? quote.price > 0 : exercisable;
  const classes = [right, inTheMoney && 'in-the-money', selected && 'selected'].filter(Boolean).join(' ');
  return (
    <>
      {COLUMNS[right].map((column) => (
        <td key={column.name} class={classes} onClick={onSelect}>
          {column === PRICE ? (
            <button
              aria-label={`${strike} ${right}, ${column.text(quote, decimals)}`}
              aria-pressed={selected}
              tabIndex={tabStop ? 0 : -1}
            >
              {/* A new element each bar starts the flash again. */}
              <span key={time} class={`move ${move}`}>
                {column.text(quote, decimals)}
              </span>
            </button>
          ) : (
            column.text(quote, decimals)
          )}
        </td>
      ))}
    </>
  );
}
