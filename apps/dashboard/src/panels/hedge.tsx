import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { grouped } from '../format.js';

interface Props {
  readonly market: string;
  readonly position: number;
  readonly delta: number;
  /** One bar ago. */
  readonly earlierDelta: number | undefined;
  readonly onPosition: (position: number) => void;
}

const STOCK = { size: 100, unit: 'shares', decimals: 0 };
const COIN = { size: 1, unit: 'coins', decimals: 3 };

/** The stock to hold against a position. `delta` hedges one share sold, so a long position takes the opposite. */
export function Hedge({ market, position, delta, earlierDelta = delta, onPosition }: Props): JSX.Element {
  // The field keeps its own text, which passes through states such as "-" that are no number.
  const [initial] = useState(position);
  const { size, unit, decimals } = market === 'crypto' ? COIN : STOCK;
  const holding = (hedge: number): number => Number((-position * size * hedge).toFixed(decimals));
  const now = holding(delta);
  const trade = now - holding(earlierDelta);

  const onInput = ({ currentTarget: input }: { currentTarget: HTMLInputElement }): void => {
    onPosition(Number.isFinite(input.valueAsNumber) ? input.valueAsNumber : 0);
  };

  return (
    <div class="hedge">
      <label>
        Position <input type="number" step="any" defaultValue={initial} onInput={onInput} />
      </label>
      <span class="note">
        contracts of {size}, {position < 0 ? 'short' : 'long'}
      </span>
      <output aria-label="Hedge" aria-live="off">
        <strong>
          {now === 0 ? 'Hold no' : `Hold ${now > 0 ? 'long' : 'short'} ${grouped(Math.abs(now), decimals)}`}{' '}
          {unit}
        </strong>
        {trade !== 0 && (
          <span class="note">
            {' '}
            {trade > 0 ? 'buy' : 'sell'} {grouped(Math.abs(trade), decimals)} this bar
          </span>
        )}
      </output>
    </div>
  );
}
