import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Import } from './use-import.js';

export function ImportForm({ onRead }: { readonly onRead: Import['read'] }): JSX.Element {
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
      <p>
        Drop or paste your broker's export of positions anywhere on the page, or click a bid or an ask in the
        chain. You see what was read before anything changes. Only this browser keeps the book, and no order
        is ever sent.
      </p>
      <textarea
        required
        aria-label="Export"
        spellcheck={false}
        placeholder={'symbol,quantity\nXYZ260618C00052500,-10\nXYZ,500'}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      <div>
        <button class="primary">Read</button>
        <input type="file" aria-label="Export file" onChange={choose} />
      </div>
    </form>
  );
}
