import type { ComponentChildren, JSX } from 'preact';

interface Props {
  /** Its class, and its area of the view's grid. */
  readonly area: string;
  readonly title?: ComponentChildren;
  /** What a screen reader calls it. */
  readonly label: string;
  readonly note?: ComponentChildren;
  readonly actions?: ComponentChildren;
  readonly children: ComponentChildren;
}

export function Panel({ area, label, title = label, note, actions, children }: Props): JSX.Element {
  return (
    <section class={`panel ${area}`} aria-label={label}>
      {title && (
        <div class="bar">
          <h2>{title}</h2>
          {note && <p class="note">{note}</p>}
          {actions && <div class="actions">{actions}</div>}
        </div>
      )}
      {children}
    </section>
  );
}
