import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { reasonOf } from '../state/use-observable.js';

interface Props {
  readonly name: 'strike' | 'expiry';
  /** Rejects with the reason if the text cannot be added. */
  readonly onAdd: (text: string) => Promise<void>;
  readonly onRefusal: (reason: string | undefined) => void;
}

export function AddForm({ name, onAdd, onRefusal }: Props): JSX.Element {
  const [text, setText] = useState('');
  const submit = (event: Event): void => {
    event.preventDefault();
    onRefusal(undefined);
    onAdd(text).then(
      () => setText(''),
      (error: unknown) => onRefusal(reasonOf(error)),
    );
  };
  const field = {
    required: true,
    'aria-label': `New ${name}`,
    value: text,
    onInput: (event: { currentTarget: HTMLInputElement }) => setText(event.currentTarget.value),
  };
  return (
    <form class="add" onSubmit={submit}>
      {name === 'expiry' ? (
        <input type="date" {...field} />
      ) : (
        <input type="text" placeholder="52.5 or 50:60:2" {...field} />
      )}
      <button>Add {name}</button>
    </form>
  );
}
