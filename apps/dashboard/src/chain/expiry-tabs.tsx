import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { PricedBoard } from '../state/board.js';
import type { DeskProps } from '../state/desk.js';
import { expiryLabel } from '../text/contracts.js';
import { eventsBefore } from '../text/events.js';
import { dayLabel, timeLeft } from '../text/time.js';

export function ExpiryTabs({ desk, board }: DeskProps & { readonly board: PricedBoard }): JSX.Element {
  const { info, chain, select } = desk;
  const expiries = [...chain.tabs].map(([name, [{ expiry }]]) => ({
    name,
    expiry,
    events: eventsBefore(board, expiry, info.zone),
  }));
  const openIndex = expiries.findIndex(({ name }) => name === chain.expiry);

  const list = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const tab = list.current?.querySelector<HTMLElement>('[aria-selected=true]');
    if (tab)
      list.current?.scrollTo({ left: tab.offsetLeft + (tab.offsetWidth - list.current.clientWidth) / 2 });
  }, [chain.expiry, openIndex < 0]);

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
    <div role="tablist" aria-label="Expiry" ref={list} onKeyDown={onKeyDown}>
      {expiries.map(({ name, expiry, events }, index) => (
        <button
          key={expiry}
          role="tab"
          aria-selected={index === openIndex}
          aria-controls="ladder"
          tabIndex={index === Math.max(openIndex, 0) ? 0 : -1}
          onClick={() => select({ symbol: info.symbol, expiry: name })}
        >
          {expiryLabel(name, board.time, dayLabel)} <small>{timeLeft(board.spotTime, expiry)}</small>
          {events.length > 0 && <span class="event" role="img" aria-label="with events" />}
        </button>
      ))}
    </div>
  );
}
