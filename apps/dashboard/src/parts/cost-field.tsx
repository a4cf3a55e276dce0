import type { JSX } from 'preact';
import type { DeskProps } from '../state/desk.js';
import { MOST } from '../state/settings.js';
import { typedCost } from '../text/typed.js';
import { NumberField } from './number-field.js';
import { Term } from './term.js';

const FIELDS = {
  fee: { term: 'Fee', unit: 'a contract' },
  cost: { term: 'Stock cost', unit: 'bp' },
} as const;

/** One of the user's own costs, which the ideas and the bands share. */
export function CostField({ desk, name }: DeskProps & { readonly name: keyof typeof FIELDS }): JSX.Element {
  const { term, unit } = FIELDS[name];
  return (
    <div class="setting">
      <Term name={term} />
      <NumberField
        label={`${term}, ${unit}`}
        value={desk.settings[name]}
        parse={(text) => typedCost(text, MOST[name])}
        onChange={(value) => desk.adjust({ [name]: value })}
      />
      {unit}
    </div>
  );
}
