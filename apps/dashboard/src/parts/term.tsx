import type { ComponentChildren, JSX } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { filter, fromEvent, merge } from 'rxjs';
import { TERMS, type TermName } from '../text/terms.js';

const MARGIN_PX = 6;

/** Under its term, or over it at the foot of the window, and never off either side. */
function place(tip: HTMLElement, term: HTMLElement): void {
  const { left, top, bottom } = term.getBoundingClientRect();
  const { clientWidth, clientHeight } = document.documentElement;
  const fitsBelow = bottom + tip.offsetHeight + 2 * MARGIN_PX < clientHeight;
  tip.style.left = `${Math.max(MARGIN_PX, Math.min(left, clientWidth - tip.offsetWidth - MARGIN_PX))}px`;
  tip.style.top = `${fitsBelow ? bottom + MARGIN_PX : top - tip.offsetHeight - MARGIN_PX}px`;
}

interface Props {
  readonly name: TermName;
  /** What to show, if not the name. */
  readonly children?: ComponentChildren;
  /** Tab passes over it, where it stops at the same term close by. */
  readonly repeated?: boolean;
}

/** A word that explains itself at a click, a touch or Enter. */
export function Term({ name, children = name, repeated }: Props): JSX.Element {
  const [open, setOpen] = useState(false);
  const id = useId();
  const term = useRef<HTMLButtonElement>(null);
  const tip = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => {
    const button = term.current;
    const popover = tip.current;
    if (!button || !popover) return;
    // As a popover it is above all else, and no table clips it.
    popover.showPopover();
    place(popover, button);
    const subscription = merge(
      fromEvent(button, 'blur'),
      fromEvent(document, 'pointerdown').pipe(filter(({ target }) => target !== button)),
      fromEvent<KeyboardEvent>(document, 'keydown').pipe(filter(({ key }) => key === 'Escape')),
    ).subscribe(() => setOpen(false));
    subscription.add(
      fromEvent(document, 'scroll', { capture: true }).subscribe(() => place(popover, button)),
    );
    return () => subscription.unsubscribe();
  }, [open]);
  return (
    <>
      <button
        type="button"
        class="term"
        ref={term}
        title={open ? undefined : TERMS[name]}
        tabIndex={repeated ? -1 : 0}
        aria-expanded={open}
        aria-describedby={open ? id : undefined}
        onClick={() => setOpen(!open)}
      >
        {children}
      </button>
      {open && (
        <span id={id} role="tooltip" popover="manual" ref={tip}>
          {TERMS[name]}
        </span>
      )}
    </>
  );
}
