import type { JSX } from 'preact';
import { classes } from '../text/format.js';
import type { TermName } from '../text/terms.js';
import { Term } from './term.js';

export type Fact = readonly [term: TermName, value: string, note?: string];

interface Props {
  /** Those that are not known are passed over. */
  readonly facts: readonly (Fact | false | undefined)[];
  readonly large?: boolean;
}

export function Facts({ facts, large }: Props): JSX.Element {
  return (
    <dl class={classes('facts', { large })}>
      {facts
        .filter((fact) => !!fact)
        .map(([term, value, note]) => (
          <div key={term}>
            <dt>
              <Term name={term} />
            </dt>
            <dd>
              {value} {note && <small>{note}</small>}
            </dd>
          </div>
        ))}
    </dl>
  );
}
