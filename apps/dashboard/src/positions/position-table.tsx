import type { SymbolInfo } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { contractLabel, orderLabel, unitsOf } from '../contracts.js';
import { amount, classes, fixed, grouped, priceDecimals } from '../format.js';
import type { Row } from './rows.js';
import type { Book } from './use-book.js';

interface QuantityProps {
  readonly label: string;
  readonly quantity: number;
  readonly onChange: (quantity: number) => void;
}

/** The field keeps its own text, so that a tick does not undo what is being typed. */
function Quantity({ label, quantity, onChange }: QuantityProps): JSX.Element {
  const field = useRef<HTMLInputElement>(null);
  const show = (): void => {
    if (field.current) field.current.value = String(quantity);
  };
  useLayoutEffect(show, [quantity]);
  const commit = ({ currentTarget: { valueAsNumber } }: { currentTarget: HTMLInputElement }): void => {
    show();
    if (Number.isFinite(valueAsNumber)) onChange(valueAsNumber);
  };
  return <input type="number" step="any" aria-label={`Quantity of ${label}`} ref={field} onChange={commit} />;
}

interface Props {
  readonly book: Book;
  readonly rows: readonly Row[];
  readonly info: SymbolInfo;
  readonly symbols: readonly SymbolInfo[];
  readonly onSymbol: (symbol: string) => void;
}

/** The symbol's own positions, a line for each other underlying, and whatever is left out. */
export function PositionTable({ book, rows, info, symbols, onSymbol }: Props): JSX.Element {
  const { own, risk, set } = book;
  const units = unitsOf(info);
  const shown = rows.filter(({ underlying, reason }) => !reason && (!underlying || underlying === own));
  // The stock always has a row, in which to record the hedge.
  const hasStock = shown.some(({ symbol, priced }) => symbol === info.symbol || (priced && !priced.contract));
  if (own && !hasStock) shown.push({ symbol: info.symbol, quantity: 0 });
  const inBook = new Set(book.list.positions.map(({ symbol }) => symbol));
  const remove = (symbol: string, label: string): JSX.Element => (
    <td>
      {inBook.has(symbol) && (
        <button class="remove" aria-label={`Remove ${label}`} onClick={() => set(symbol)} />
      )}
    </td>
  );

  const position = ({ symbol, quantity, priced }: Row): JSX.Element => {
    const isStock = priced ? !priced.contract : symbol === info.symbol;
    const label = priced?.contract
      ? contractLabel(priced.contract, info)
      : isStock
        ? `${symbol} ${units.name}`
        : symbol;
    return (
      <tr key={symbol}>
        <th scope="row" title={symbol}>
          {label}
        </th>
        <td>
          <Quantity label={label} quantity={quantity ?? 0} onChange={(next) => set(symbol, next)} />
        </td>
        <td>{own && fixed(priced?.price, priceDecimals(own.spot))}</td>
        <td>{amount(priced?.value)}</td>
        <td>{amount(priced?.delta, units.decimals)}</td>
        {remove(symbol, label)}
      </tr>
    );
  };

  const others = risk?.underlyings.filter((underlying) => underlying !== own) ?? [];
  return (
    <div class="holdings">
      <table>
        <thead>
          <tr>
            {['Contract', 'Quantity', 'Price', 'Value', 'Delta'].map((name) => (
              <th key={name} scope="col">
                {name}
              </th>
            ))}
            <td />
          </tr>
        </thead>
        <tbody>
          {shown.map(position)}
          {others.map(({ symbol, status, sharesToTrade, value, delta }) => {
            const other = symbols.find((each) => each.symbol === symbol) ?? info;
            return (
              <tr key={`on ${symbol}`} class={classes('other', status)}>
                <th scope="row" colSpan={3}>
                  <button onClick={() => onSymbol(symbol)}>{symbol}</button>{' '}
                  <span class="note">
                    {orderLabel(sharesToTrade, other) ?? 'hedged'}
                    {status === 'stale' && ', out of date'}
                  </span>
                </th>
                <td>{amount(value)}</td>
                <td>{amount(delta, unitsOf(other).decimals)}</td>
                <td />
              </tr>
            );
          })}
          {rows
            .filter(({ reason }) => reason)
            .map(({ symbol, quantity, reason }, index) => (
              <tr key={index} class="left-out">
                <td colSpan={5}>
                  <strong>Left out: {symbol}</strong>
                  {quantity !== null && ` × ${grouped(quantity, 8)}`}. {reason}
                </td>
                {remove(symbol, symbol)}
              </tr>
            ))}
        </tbody>
      </table>
    </div>
  );
}
