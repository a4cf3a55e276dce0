import type { Chain, SymbolInfo } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { expiryLabel, expiryName } from '../contracts.js';
import { classes, fixed, percent } from '../format.js';

type Comparison = NonNullable<Chain['comparisons']>[number];

interface Measure {
  readonly field: keyof Comparison['model'];
  readonly name: string;
  readonly title: string;
  readonly text: (value: number | null, decimals: number) => string;
}

const MEASURES: Measure[] = [
  { field: 'impliedVol', name: 'IV', title: 'At the money', text: percent },
  {
    field: 'skew',
    name: 'Skew',
    title: 'Volatility 1.28 deviations below the forward, less that as far above, over that at the money',
    text: (skew) => fixed(skew, 2),
  },
  { field: 'forward', name: 'Forward', title: "The market's is from put-call parity", text: fixed },
  { field: 'eventMove', name: 'Event move', title: 'Of the events before expiry, together', text: percent },
];

interface Props {
  readonly comparisons: readonly Comparison[];
  readonly info: SymbolInfo;
  readonly open: string | undefined;
  readonly decimals: number;
}

/** Why the two prices differ, for each expiry. */
export function Comparisons({ comparisons, info, open, decimals }: Props): JSX.Element {
  const measures = MEASURES.filter(({ field }) => comparisons.some(({ model }) => model[field] !== null));
  return (
    <div class="comparisons">
      <table aria-label="Our view and the market's">
        <thead>
          <tr>
            <th scope="col">
              Ours <span class="theirs">Market</span>
            </th>
            {measures.map(({ name, title }) => (
              <th key={name} scope="col" title={title}>
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {comparisons.map(({ expiry, model, market }) => (
            <tr key={expiry} class={classes({ open: expiryName(expiry, info) === open })}>
              <th scope="row">{expiryLabel(expiryName(expiry, info))}</th>
              {measures.map(({ field, text }) => (
                <td key={field}>
                  {text(model[field], decimals)} <span class="theirs">{text(market[field], decimals)}</span>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
