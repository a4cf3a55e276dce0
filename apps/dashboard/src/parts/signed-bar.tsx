import type { JSX } from 'preact';

interface Props {
  readonly value: number;
  /** Those drawn beside it, on one scale. */
  readonly among: readonly number[];
}

/** A gain to the right of zero and a loss to its left. The number stands beside it, so this is for the eye alone. */
export function SignedBar({ value, among }: Props): JSX.Element {
  const low = Math.min(0, ...among);
  const span = Math.max(0, ...among) - low || 1;
  const share = (length: number): string => `${(100 * length) / span}%`;
  return (
    <span class="signed-bar" aria-hidden="true">
      <span class="zero" style={{ left: share(-low) }} />
      <span
        class={value < 0 ? 'down' : 'up'}
        style={{ left: share(Math.min(value, 0) - low), width: share(Math.abs(value)) }}
      />
    </span>
  );
}
