import { SESSIONS_KEPT } from '@bellwether/forecast';
import { BAR_MS, type Bar, type Calendar } from '@bellwether/market';
import type { BarChange } from './symbol-input.js';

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

/** The end of a window's newest bar. */
export function barsEnd(window: readonly Bar[]): number | undefined {
  const newest = window.at(-1);
  return newest && newest.time + BAR_MS;
}

export function applyChange(window: readonly Bar[], change: BarChange): Bar[] {
  if (change.kind === 'bars') return withBars(window, change.bars);
  return window.filter(({ time }) => time < change.span.from || time > change.span.to);
}

/** The bars may come in any order. Of two with the same time, the later stands. */
export function withBars(window: readonly Bar[], bars: readonly Bar[]): Bar[] {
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
