import type { JSX } from 'preact';
import type { Board } from '../state/board.js';
import { dateOf, dayLabel, timeLeft } from '../time.js';

interface Props {
  readonly board: Board;
  readonly open: string | undefined;
  readonly onOpen: (date: string) => void;
}

export function ExpiryTabs({ board, open, onOpen }: Props): JSX.Element {
  const expiries = [...new Set(board.quotes.map(({ expiry }) => expiry))];
  const openIndex = expiries.map(dateOf).indexOf(open ?? '');

  const onKeyDown = (event: KeyboardEvent & { currentTarget: HTMLElement }): void => {
    const targets: Partial<Record<string, number>> = {
      ArrowLeft: openIndex - 1,
      ArrowRight: openIndex + 1,
      Home: 0,
      End: -1,
    };
    const target = targets[event.key];
    if (target === undefined) return;
    event.preventDefault();
    const tab = [...event.currentTarget.querySelectorAll('button')].at(target % expiries.length);
    tab?.focus();
    tab?.click();
  };

  return (
    <div role="tablist" aria-label="Expiry" onKeyDown={onKeyDown}>
      {expiries.map((expiry, index) => (
        <button
          key={expiry}
          role="tab"
          aria-selected={index === openIndex}
          aria-controls="ladder"
          tabIndex={index === Math.max(openIndex, 0) ? 0 : -1}
          onClick={() => onOpen(dateOf(expiry))}
        >
          {dayLabel(dateOf(expiry))} <small>{board.time && timeLeft(board.time, expiry)}</small>
        </button>
      ))}
    </div>
  );
}
