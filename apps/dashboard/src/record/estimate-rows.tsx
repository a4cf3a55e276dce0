import type { JSX } from 'preact';

export interface Estimate {
  readonly name: string;
  readonly value: number;
  readonly interval: readonly [number, number];
}

interface Props {
  readonly estimates: readonly Estimate[];
  /** The values that get a line across every row. */
  readonly marks: readonly number[];
  readonly format: (value: number) => string;
  /** From too few days an interval can have no width, and would pass for certainty. It is then not shown. */
  readonly enough: boolean;
}

/** A row for each estimate: its figure, and its interval drawn on a scale that all share. */
export function EstimateRows({ estimates, marks, format, enough }: Props): JSX.Element {
  if (!enough) {
    return (
      <tbody>
        {estimates.map(({ name, value }) => (
          <tr key={name}>
            <th scope="row">{name}</th>
            <td class="score note">{format(value)}</td>
            <td class="note">not known</td>
            <td />
          </tr>
        ))}
      </tbody>
    );
  }
  const all = [...marks, ...estimates.flatMap(({ value, interval }) => [value, ...interval])];
  const low = Math.min(...all);
  const span = Math.max(...all) - low || 1;
  const at = (value: number): number => 10 + (80 * (value - low)) / span;
  return (
    <>
      <tbody>
        {estimates.map(({ name, value, interval: [from, to] }) => (
          <tr key={name}>
            <th scope="row">{name}</th>
            <td class="score">{format(value)}</td>
            <td class="note">
              {format(from)} to {format(to)}
            </td>
            <td class="interval" aria-hidden="true">
              {marks.map((mark) => (
                <span key={mark} class="zero" style={{ left: `${at(mark)}%` }} />
              ))}
              <span class="range" style={{ left: `${at(from)}%`, right: `${100 - at(to)}%` }} />
              <span class="point" style={{ left: `${at(value)}%` }} />
            </td>
          </tr>
        ))}
      </tbody>
      <tfoot aria-hidden="true">
        <tr>
          <td colSpan={3} />
          <td class="interval">
            {marks.map((mark) => (
              <small key={mark} style={{ left: `${at(mark)}%` }}>
                {format(mark)}
              </small>
            ))}
          </td>
        </tr>
      </tfoot>
    </>
  );
}
