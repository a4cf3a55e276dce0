import { verdictOn, type Quote } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { classes, grouped, premiumDecimals } from '../format.js';
import type { PricedBoard } from '../state/board.js';
import { age, hasExpired } from '../time.js';
import { PRICE, type Column } from './columns.js';

/** Which way a shown price has moved since the last close before it, or since it was first shown. */
function useMove({ time, spotTime }: PricedBoard, price: number): 'up' | 'down' | undefined {
  const last = useRef({ time, price, before: price });
  if (last.current.time !== time) last.current = { time, price, before: last.current.price };
  const before = spotTime > time ? last.current.price : last.current.before;
  return price > before ? 'up' : price < before ? 'down' : undefined;
}

interface Props {
  readonly board: PricedBoard;
  readonly zone: string;
  readonly quote: Quote;
  readonly columns: readonly Column[];
  /** The time of the expiry's newest market quote. */
  readonly quotedAt: string | undefined;
  /** Contracts among the positions. */
  readonly held: number;
  readonly selected: boolean;
  /** The one price that Tab stops at. Arrow keys reach the rest. */
  readonly tabStop: boolean;
  readonly onSelect: () => void;
  readonly onTrade: (contracts: number) => void;
}

const TRADE_KEYS: Partial<Record<string, number>> = { b: 1, s: -1 };

export function QuoteCells(props: Props): JSX.Element {
  const { board, zone, quote, columns, quotedAt, held, selected, tabStop, onSelect, onTrade } = props;
  const { time, spot, spotTime } = board;
  const { right, strike, market } = quote;
  const decimals = premiumDecimals(spot);
  const move = useMove(board, Number(quote.price.toFixed(decimals)));
  const expired = hasExpired(quote.expiry, time);
  const inTheMoney = expired ? quote.price > 0 : right === 'call' ? strike < spot : strike > spot;
  const verdict = expired ? undefined : verdictOn(quote);
  const exerciseNow = !expired && quote.earlyExercise?.now;
  const shared = classes(right, verdict, {
    'in-the-money': inTheMoney,
    selected,
    older: market && market.time !== quotedAt,
  });

  const remarks = [
    exerciseNow && 'exercise now',
    verdict && `${verdict} in the market`,
    held !== 0 && `${grouped(held, 8)} held`,
  ].filter(Boolean);
  const onKeyDown = ({ key, ctrlKey, metaKey, altKey }: KeyboardEvent): void => {
    const contracts = TRADE_KEYS[key];
    if (contracts && !(expired || ctrlKey || metaKey || altKey)) onTrade(contracts);
  };
  const price = (text: string): JSX.Element => (
    <button
      aria-label={[`${strike} ${right}`, text, ...remarks].join(', ')}
      aria-pressed={selected}
      title={remarks.join(', ') || undefined}
      class={classes({ 'exercise-now': exerciseNow })}
      tabIndex={tabStop ? 0 : -1}
      onKeyDown={onKeyDown}
    >
      {/* A new element each bar starts the flash again. Ticks come too often for one. */}
      <span key={time} class={classes('move', move, { flash: spotTime === time })}>
        {text}
      </span>
    </button>
  );

  const cell = (column: Column): JSX.Element => {
    const trade = expired ? undefined : column.trade;
    const hints = [
      market && column.kind.includes('quoted') && `Quoted ${age(market.time, spotTime, zone)}.`,
      trade && `Click to add one ${trade > 0 ? 'bought' : 'sold'} to the positions.`,
    ];
    const onClick = (): void => {
      onSelect();
      if (trade) onTrade(trade);
    };
    const text = column.text(quote, decimals);
    return (
      <td
        key={column.kind}
        class={classes(shared, column.kind, { trade })}
        title={hints.filter(Boolean).join(' ') || undefined}
        onClick={onClick}
      >
        {column === PRICE ? price(text) : text}
      </td>
    );
  };
  return <>{columns.map(cell)}</>;
}
