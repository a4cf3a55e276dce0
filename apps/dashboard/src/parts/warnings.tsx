import type { JSX } from 'preact';

interface Props {
  readonly label: string;
  readonly warnings: readonly string[];
}

/** A long list scrolls, and takes the focus so that keys can scroll it. */
export function Warnings({ label, warnings }: Props): JSX.Element | null {
  if (warnings.length === 0) return null;
  return (
    <ul class="checks warnings" aria-label={label} tabIndex={0}>
      {warnings.map((warning, index) => (
        <li key={index} class="failed">
          {warning}
        </li>
      ))}
    </ul>
  );
}
