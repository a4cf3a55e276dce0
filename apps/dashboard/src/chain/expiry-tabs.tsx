import type { JSX } from 'preact';
import { expiryLabel } from '../contracts.js';
import type { PricedBoard } from '../state/board.js';
import type { Desk } from '../state/use-desk.js';
import { dayLabel, timeLeft } from '../time.js';
import { eventsBefore } from './events.js';

interface Props {
  readonly board: PricedBoard;
  readonly desk: Desk;
  readonly zone: string;
  readonly onOpen: (name: string) => void;
}

export function ExpiryTabs({ board, desk, zone, onOpen }: Props): JSX.Element {
  const expiries = [...desk.tabs].map(([name, [{ expiry }]]) => ({
    name,
    expiry,
    events: eventsBefore(board, expiry, zone),
  }));
  const openIndex = expiries.findIndex(({ name }) => name === desk.expiry);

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
      {expiries.map(({ name, expiry, events }, index) => (
        <button
          key={expiry}
          role="tab"
          aria-selected={index === openIndex}
          aria-controls="ladder"
          tabIndex={index === Math.max(openIndex, 0) ? 0 : -1}
          onClick={() => onOpen(name)}
          title={events.join('\n') || undefined}
        >
          {expiryLabel(name, dayLabel)} <small>{timeLeft(board.spotTime, expiry)}</small>
          {events.length > 0 && <span class="event" />}
        </button>
      ))}
    </div>
  );
}
