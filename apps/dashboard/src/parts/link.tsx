import type { ComponentChildren, JSX } from 'preact';
import { addressOf, type Select, type Selection } from '../state/selection.js';

interface Props {
  readonly to: Partial<Selection>;
  readonly select: Select;
  readonly current?: 'page' | boolean;
  readonly children: ComponentChildren;
}

/** A true link, which can be copied or opened in another tab. A plain click does not load the page again. */
export function Link({ to, select, current, children }: Props): JSX.Element {
  const follow = (event: MouseEvent): void => {
    event.stopPropagation();
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    select(to);
  };
  return (
    <a href={addressOf(to)} aria-current={current || undefined} onClick={follow}>
      {children}
    </a>
  );
}
