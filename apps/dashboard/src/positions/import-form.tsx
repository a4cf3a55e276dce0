import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { filter, fromEvent, map, merge, tap } from 'rxjs';

type Read = (file: string | Blob) => void;

const inField = ({ target }: Event): boolean =>
  target instanceof Element && target.matches('input, textarea');

/** Takes a file that is dropped anywhere on the page, or an export that is pasted outside its fields. */
export function useDropAndPaste(read: Read): void {
  useEffect(() => {
    const dropped = merge(
      fromEvent<DragEvent>(window, 'dragover'),
      fromEvent<DragEvent>(window, 'drop'),
    ).pipe(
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
    const subscription = merge(dropped, pasted).pipe(filter(Boolean)).subscribe(read);
    return () => subscription.unsubscribe();
  }, []);
}

export function ImportForm({ onRead }: { readonly onRead: Read }): JSX.Element {
  const [text, setText] = useState('');
  const submit = (event: Event): void => {
    event.preventDefault();
    onRead(text);
  };
  const choose = ({ currentTarget: input }: { currentTarget: HTMLInputElement }): void => {
    const file = input.files?.item(0);
    if (file) onRead(file);
    // So that the same file can be chosen again, once it is mended.
    input.value = '';
  };
  return (
    <form class="import" onSubmit={submit}>
      <p class="note">
        Drop or paste your broker's export. Or click the chain: an ask adds one bought, and a bid one sold.
        Only this browser keeps them.
      </p>
      <textarea
        required
        aria-label="Export"
        spellcheck={false}
        placeholder={'symbol,quantity\nXYZ260618C00052500,-10\nXYZ,500'}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      <div>
        <button>Read</button>
        <input type="file" aria-label="Export file" onChange={choose} />
      </div>
    </form>
  );
}
