import type { SymbolInfo } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { orderLabel, unitsOf } from '../contracts.js';
import { grouped } from '../format.js';

interface Props {
  readonly info: SymbolInfo;
  readonly position: number;
  readonly delta: number;
  /** At the last close before now. */
  readonly earlierDelta: number | undefined;
  readonly onPosition: (position: number) => void;
  readonly onAdd: () => void;
}

/** The stock to hold against a position. `delta` hedges one share sold, so a long position takes the opposite. */
export function Hedge({
  info,
  position,
  delta,
  earlierDelta = delta,
  onPosition,
  onAdd,
}: Props): JSX.Element {
  // The field keeps its own text, which passes through states such as "-" that are no number.
  const [initial] = useState(position);
  const { multiplier = 1 } = info;
  const { name, decimals } = unitsOf(info);
  const holding = (hedge: number): number => Number((-position * multiplier * hedge).toFixed(decimals));
  const now = holding(delta);
  const order = orderLabel(now - holding(earlierDelta), info);

  const onInput = ({ currentTarget: input }: { currentTarget: HTMLInputElement }): void => {
    onPosition(Number.isFinite(input.valueAsNumber) ? input.valueAsNumber : 0);
  };

  return (
    <div class="hedge">
      <label>
        Position <input type="number" step="any" defaultValue={initial} onInput={onInput} />
      </label>
      <span class="note">× {multiplier}</span>
      <button title="Add it to the positions" onClick={onAdd}>
        Add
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
