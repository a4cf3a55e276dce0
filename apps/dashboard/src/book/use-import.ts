import type { Client, PositionList, PositionQuery } from '@bellwether/protocol';
import { useEffect, useState } from 'preact/hooks';
import { filter, from, fromEvent, map, merge, tap, type Observable } from 'rxjs';
import { answers, type Answer } from '../state/use-observable.js';

type Export = string | Blob;

/** How to read what the file itself leaves in doubt. */
export type Conventions = Pick<PositionQuery, 'dateOrder' | 'decimal'>;

interface Offer {
  readonly file: Export;
  readonly conventions?: Conventions;
}

/** What was made of an export. It has neither value nor refusal while it is read. */
export interface Reading extends Answer<PositionList> {
  readonly again: (conventions: Conventions) => void;
}

export interface Import {
  /** Of the last export, until the user takes it or drops it. */
  readonly reading?: Reading;
  readonly read: (file: Export) => void;
  readonly dismiss: () => void;
}

const inField = ({ target }: Event): boolean =>
  target instanceof Element && target.matches('input, textarea');

/** Files that are dropped anywhere on the page, and exports that are pasted outside its fields. */
function droppedOrPasted(): Observable<Export> {
  const dropped = merge(fromEvent<DragEvent>(window, 'dragover'), fromEvent<DragEvent>(window, 'drop')).pipe(
    filter(({ dataTransfer }) => dataTransfer?.types.includes('Files') === true),
    // Left alone, the browser would leave the page to show the file.
    tap((event) => event.preventDefault()),
    map(({ type, dataTransfer }) => type === 'drop' && dataTransfer?.files.item(0)),
  );
  const pasted = fromEvent<ClipboardEvent>(window, 'paste').pipe(
    filter((event) => !inField(event)),
    // A spreadsheet copies its cells both as text and as a picture.
    map(({ clipboardData }) => {
      const text = clipboardData?.getData('text/plain');
      return text?.includes('\n') ? text : (clipboardData?.files.item(0) ?? text);
    }),
  );
  return merge(dropped, pasted).pipe(filter(Boolean));
}

/** Has the server read each export that is offered. Nothing here touches the book. */
export function useImport(client: Client): Import {
  const [offer, setOffer] = useState<Offer>();
  const [answered, setAnswered] = useState<{ offer: Offer; answer: Answer<PositionList> }>();
  const read = (file: Export): void => setOffer({ file });
  useEffect(() => {
    const subscription = droppedOrPasted().subscribe(read);
    return () => subscription.unsubscribe();
  }, []);
  useEffect(() => {
    if (!offer) {
      setAnswered(undefined);
      return undefined;
    }
    const list = client.readPositions(offer.file, { entryPrice: true, ...offer.conventions });
    const subscription = answers(from(list)).subscribe((answer) => setAnswered({ offer, answer }));
    return () => subscription.unsubscribe();
  }, [offer]);

  const reading = offer && {
    ...(answered?.offer === offer && answered.answer),
    again: (more: Conventions) => setOffer({ ...offer, conventions: { ...offer.conventions, ...more } }),
  };
  return { reading, read, dismiss: () => setOffer(undefined) };
}
