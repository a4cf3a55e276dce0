import { SESSIONS_KEPT } from '@bellwether/forecast';
import type { Bar, Calendar } from '@bellwether/market';
import type { Change } from './backend.js';

// A window is a symbol's bars, oldest first and one for each time. These run on the event loop for every bar of
// every symbol, so the usual case never walks the whole of one.

/** The index of a window's first bar that starts at or after a time, by bisection. */
export function indexFrom(window: readonly Bar[], time: number): number {
  let low = 0;
  let high = window.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (window[middle].time < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The window after a change, whose bars may come in any order. Of two with the same time, the later stands. */
export function applyChange(window: readonly Bar[], change: Change): Bar[] {
  if ('withdraw' in change) {
    const { from, to } = change.withdraw;
    return window.filter(({ time }) => time < from || time > to);
  }
  const { bars } = change;
  const end = window.at(-1)?.time ?? -Infinity;
  if (bars.every(({ time }, index) => time > (index === 0 ? end : bars[index - 1].time)))
    return window.concat(bars);
  return [...new Map(window.concat(bars).map((bar) => [bar.time, bar])).values()].sort(
    (a, b) => a.time - b.time,
  );
}

/** The bars of a window's newest `count` sessions that have any. A model needs no others. */
export function newestSessions(
  window: readonly Bar[],
  calendar: Calendar,
  count = SESSIONS_KEPT,
): readonly Bar[] {
  let first = window.length;
  for (let found = 0; found < count && first > 0;) {
    // A closure that was added later leaves bars with no session.
    const session = calendar.sessionAt(window[--first].time);
    if (!session) continue;
    first = indexFrom(window, session.open);
    found++;
  }
  return first === 0 ? window : window.slice(first);
}
