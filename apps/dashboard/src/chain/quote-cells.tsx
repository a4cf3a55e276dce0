import type { Quote } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { PricedBoard } from '../state/board.js';
import { classes, grouped, premiumDecimals } from '../text/format.js';
import type { Column } from './columns.js';

/** Which way a shown price has moved since the last close before it, or since it was first shown. */
function useMove({ time, spotTime }: PricedBoard, price: number): 'up' | 'down' | undefined {
  const last = useRef({ time, price, before: price });
  if (last.current.time !== time) last.current = { time, price, before: last.current.price };
  const before = spotTime > time ? last.current.price : last.current.before;
  return price > before ? 'up' : price < before ? 'down' : undefined;
}

interface Props {
  readonly board: PricedBoard;
  readonly quote: Quote;
  readonly columns: readonly Column[];
  /** Contracts in the book. */
  readonly held: number;
  readonly selected: boolean;
  /** The one price that Tab stops at. Arrow keys reach the rest. */
  readonly tabStop: boolean;
  /** Whether the prices are current. If not, they carry no advice. */
  readonly current: boolean;
  readonly onSelect: () => void;
  readonly onTrade: (contracts: number) => void;
}

const TRADE_KEYS: Partial<Record<string, number>> = { b: 1, s: -1 };

export function QuoteCells(props: Props): JSX.Element {
  const { board, quote, columns, held, selected, tabStop, current, onSelect, onTrade } = props;
  const { time, spot, spotTime } = board;
  const { right, strike, market } = quote;
  const decimals = premiumDecimals(spot);
  const leading = columns.find(({ lead }) => lead)?.lead?.(quote);
  const move = useMove(board, Number(leading?.toFixed(decimals)));
  const verdict = current ? quote.verdict : undefined;
  const exerciseNow = current && quote.earlyExercise?.now;
  const shared = classes(right, verdict, {
    'in-the-money': right === 'call' ? strike < spot : strike > spot,
    selected,
    old: market?.untradable,
  });

  const remarks = [
    exerciseNow && 'exercise now',
    verdict && `${verdict} in the market`,
    market?.untradable && 'bid and ask cannot be traded now',
    held !== 0 && `${grouped(held, 8)} held`,
  ].filter(Boolean);
  const onKeyDown = ({ key, ctrlKey, metaKey, altKey, repeat }: KeyboardEvent): void => {
    const contracts = TRADE_KEYS[key];
    if (contracts && !(ctrlKey || metaKey || altKey || repeat)) onTrade(contracts);
  };
  const button = (text: string): JSX.Element => (
    <button
      aria-label={[`${strike} ${right}`, text, ...remarks].join(', ')}
      aria-pressed={selected}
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

  const cell = ({ kind, text, lead, trade }: Column): JSX.Element => {
    const onClick = (): void => {
      onSelect();
      if (trade) onTrade(trade);
    };
    return (
      <td key={kind} class={classes(shared, kind, { trade })} onClick={onClick}>
        {lead ? button(text(quote, decimals)) : text(quote, decimals)}
      </td>
    );
  };
  return <>{columns.map(cell)}</>;
}
