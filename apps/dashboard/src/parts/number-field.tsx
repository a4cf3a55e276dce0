import type { JSX } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { reasonOf } from '../state/use-observable.js';

interface Props {
  readonly label: string;
  readonly value: number;
  /** Throws the reason why a text is refused. */
  readonly parse: (text: string) => number;
  readonly onChange: (value: number) => void;
}

/**
 * A field of text, because one of type `number` turns with the wheel and drops a true minus sign. It keeps its own
 * text while it is typed in, so that a tick does not undo that.
 */
export function NumberField({ label, value, parse, onChange }: Props): JSX.Element {
  const field = useRef<HTMLInputElement>(null);
  const id = useId();
  const [refusal, setRefusal] = useState<string>();
  const show = (why?: string): void => {
    if (field.current) field.current.value = String(value);
    setRefusal(why);
  };
  useLayoutEffect(() => show(), [value]);

  const commit = ({ currentTarget: { value: text } }: { currentTarget: HTMLInputElement }): void => {
    try {
      const typed = parse(text);
      show();
      if (typed !== value) onChange(typed);
    } catch (error) {
      show(`"${text.slice(0, 20)}" was refused. ${reasonOf(error)}`);
    }
  };
  return (
    <span class="number">
      <input
        type="text"
        autocomplete="off"
        aria-label={label}
        aria-describedby={refusal && id}
        ref={field}
        onChange={commit}
        onKeyDown={({ key }) => key === 'Escape' && show()}
      />
      {refusal && (
        <span id={id} role="alert">
          {refusal}
        </span>
      )}
    </span>
  );
}
