import type { JSX } from 'preact';
import { NumberField } from '../parts/number-field.js';
import { withQuantity } from '../state/holdings.js';
import type { Book } from '../state/use-book.js';
import { grouped } from '../text/format.js';
import { typedQuantity } from '../text/typed.js';

interface QuantityProps {
  readonly book: Book;
  readonly symbol: string;
  readonly label: string;
  readonly quantity: number;
  readonly whole: boolean;
}

export function Quantity({ book, symbol, label, quantity, whole }: QuantityProps): JSX.Element {
  const change = (next: number): void =>
    book.edit(`Set ${label} to ${grouped(next, 8)}`, (holdings) => withQuantity(holdings, symbol, next));
  return (
    <NumberField
      label={`Quantity of ${label}`}
      value={quantity}
      parse={(text) => typedQuantity(text, whole)}
      onChange={change}
    />
  );
}

/** The second click of a double click would land on whatever has just moved up. */
export function once(act: () => void): (event: MouseEvent) => void {
  return ({ detail }) => {
    if (detail <= 1) act();
  };
}

interface RemoveProps {
  readonly book: Book;
  readonly label: string;
  readonly change: Parameters<Book['edit']>[1];
}

export function Remove({ book, label, change }: RemoveProps): JSX.Element {
  return (
    <button
      class="remove"
      aria-label={`Remove ${label}`}
      onClick={once(() => book.edit(`Removed ${label}`, change))}
    />
  );
}
