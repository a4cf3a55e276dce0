import type { Quote } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { NumberField } from '../parts/number-field.js';
import type { DeskProps } from '../state/desk.js';
import { addToBook } from '../state/trades.js';
import { orderLabel, unitsOf } from '../text/contracts.js';
import { grouped } from '../text/format.js';
import { bestOf } from '../text/market.js';
import { typedQuantity } from '../text/typed.js';

interface Props extends DeskProps {
  readonly contract: Quote;
  /** At the last close before now, if that is known. */
  readonly earlierDelta?: number;
}

/** The stock to hold against a position. A delta hedges one share sold, so a long position takes the opposite. */
export function Hedge({ desk, contract, earlierDelta }: Props): JSX.Element {
  const { info, book, selection, select } = desk;
  const { multiplier = 1 } = info;
  const { name, decimals } = unitsOf(info);
  const whole = decimals === 0;
  const position = whole ? Math.trunc(selection.position) : selection.position;
  const holding = (delta: number): number => Number((-position * multiplier * delta).toFixed(decimals));
  const now = holding(bestOf(contract).delta);
  const order = earlierDelta !== undefined && orderLabel(now - holding(earlierDelta), info);

  return (
    <div class="hedge">
      <div class="setting">
        Contracts
        <NumberField
          label="Contracts"
          value={position}
          parse={(text) => typedQuantity(text, whole)}
          onChange={(typed) => select({ position: typed }, 'replace')}
        />
      </div>
      <button
        class="primary"
        disabled={position === 0}
        onClick={() => addToBook(book, info, contract, position)}
      >
        Add to book
      </button>
      <output aria-label="Hedge" aria-live="off">
        <strong>
          {now === 0 ? 'Hold no' : `Hold ${now > 0 ? 'long' : 'short'} ${grouped(Math.abs(now), decimals)}`}{' '}
          {name}
        </strong>
        {order && <span class="note"> {order} this bar</span>}
      </output>
    </div>
  );
}
