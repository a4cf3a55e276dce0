import type { Chain, SymbolInfo } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { Term } from '../parts/term.js';
import { expiryLabel, expiryName } from '../text/contracts.js';
import { classes, fixed, percent } from '../text/format.js';
import type { TermName } from '../text/terms.js';

type Comparison = NonNullable<Chain['comparisons']>[number];

interface Measure {
  readonly field: keyof Comparison['model'];
  readonly term: TermName;
  readonly text: (value: number | null, decimals: number) => string;
}

const MEASURES: Measure[] = [
  { field: 'impliedVol', term: 'IV', text: percent },
  { field: 'skew', term: 'Skew', text: (skew) => fixed(skew, 2) },
  { field: 'forward', term: 'Forward', text: fixed },
  { field: 'eventMove', term: 'Event move', text: percent },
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
    <div class="comparisons grid">
      <table aria-label="The model's view and the market's">
        <thead>
          <tr>
            <th scope="col">
              Model <span class="theirs">Market</span>
            </th>
            {measures.map(({ term }) => (
              <th key={term} scope="col">
                <Term name={term} />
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
