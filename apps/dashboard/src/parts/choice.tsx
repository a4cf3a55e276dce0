import type { JSX } from 'preact';

interface Props<T extends string> {
  readonly label: string;
  /** Each choice, and its name. */
  readonly names: Partial<Record<T, string>>;
  readonly chosen: T;
  readonly onChoose: (choice: T) => void;
}

/** One of a few, all in sight. */
export function Choice<T extends string>({ label, names, chosen, onChoose }: Props<T>): JSX.Element {
  return (
    <div class="choice" role="group" aria-label={label}>
      {(Object.keys(names) as T[]).map((choice) => (
        <button key={choice} aria-pressed={choice === chosen} onClick={() => onChoose(choice)}>
          {names[choice]}
        </button>
      ))}
    </div>
  );
}
