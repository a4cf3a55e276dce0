import type { Bar, Calendar } from '@bellwether/feed';
import type { Change } from './backend.js';

function merged(window: readonly Bar[], bars: readonly Bar[]): Bar[] {
  const all = [...window, ...bars];
  if (all.every((bar, index) => index === 0 || all[index - 1].time < bar.time)) return all;
  return [...new Map(all.map((bar) => [bar.time, bar])).values()].sort((a, b) => a.time - b.time);
}

/** Bars after a change: oldest first, one for each time. */
export function applyChange(window: readonly Bar[], change: Change): Bar[] {
  if ('bars' in change) return merged(window, change.bars);
  const { from, to } = change.withdraw;
  return window.filter(({ time }) => time < from || time > to);
}

/** Of bars that are oldest first, those from the newest `count` sessions that have any. A model needs no others. */
export function newestSessions(bars: readonly Bar[], calendar: Calendar, count: number): readonly Bar[] {
  let open = Infinity;
  for (let index = bars.length - 1, found = 0; index >= 0; index--) {
    const session = bars[index].time < open ? calendar.sessionAt(bars[index].time) : undefined;
    if (!session) continue;
    if (++found > count) return bars.slice(index + 1);
    open = session.open;
  }
  return bars;
}
