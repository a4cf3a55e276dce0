import type { Diagnostic } from '@bellwether/protocol';
import type { JSX } from 'preact';

interface Props {
  readonly label: string;
  readonly diagnostics: readonly Diagnostic[] | undefined;
}

/** Warnings first. A long list scrolls, and takes the focus so that keys can scroll it. */
export function Diagnostics({ label, diagnostics = [] }: Props): JSX.Element | null {
  if (diagnostics.length === 0) return null;
  const ordered = diagnostics.toSorted((a, b) => Number(a.level === 'note') - Number(b.level === 'note'));
  return (
    <ul class="checks" aria-label={label} tabIndex={0}>
      {ordered.map(({ code, level, message }, index) => (
        <li key={index} class={level} data-code={code}>
          {message}
        </li>
      ))}
    </ul>
  );
}
