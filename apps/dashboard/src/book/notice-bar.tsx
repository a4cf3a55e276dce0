import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { filter, fromEvent } from 'rxjs';
import type { Book } from '../state/use-book.js';
import { classes } from '../text/format.js';

const SHOWN_MS = 10_000;

function isUndoKey({ key, ctrlKey, metaKey, shiftKey, target }: KeyboardEvent): boolean {
  const typing = target instanceof Element && target.matches('input, textarea, dialog *');
  return key === 'z' && (ctrlKey || metaKey) && !shiftKey && !typing;
}

/** Says what was just done to the book, in any view, with a way to take it back. */
export function NoticeBar({ book }: { readonly book: Book }): JSX.Element {
  const { notice, lastChange, tell, undo } = book;
  useEffect(() => {
    const timer = notice?.refused ? undefined : setTimeout(() => tell(undefined), SHOWN_MS);
    return () => clearTimeout(timer);
  }, [notice]);
  useEffect(() => {
    const subscription = fromEvent<KeyboardEvent>(window, 'keydown').pipe(filter(isUndoKey)).subscribe(undo);
    return () => subscription.unsubscribe();
  }, [notice, lastChange]);
  return (
    <aside class="notices" aria-label="Last change" aria-live="polite">
      {notice && (
        <div class={classes('notice', { refused: notice.refused })}>
          <p>{notice.text}</p>
          {lastChange && lastChange === notice.change && <button onClick={undo}>Undo</button>}
          <button class="remove" aria-label="Dismiss" onClick={() => tell(undefined)} />
        </div>
      )}
    </aside>
  );
}
