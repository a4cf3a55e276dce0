import type { ComponentChildren, JSX } from 'preact';

interface Props {
  /** Its class, and its area of the grid. */
  readonly area: string;
  /** What a screen reader says. */
  readonly label: string;
  readonly title?: string;
  readonly note?: string;
  readonly children: ComponentChildren;
}

export function Panel({ area, label, title, note, children }: Props): JSX.Element {
  return (
    <section class={`panel ${area}`} aria-label={label}>
      {title && (
        <div class="bar">
          <h2>{title}</h2>
          <p class="note">{note}</p>
        </div>
      )}
      {children}
    </section>
  );
}
