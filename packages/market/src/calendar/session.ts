import { BAR_MS } from '../bar.js';
import type { Period, Session } from './calendar.js';

/** The parts of a session in which the market trades: the whole of it, less its breaks. */
export function tradingPeriods({ open, close, breaks = [] }: Omit<Session, 'date'>): Period[] {
  const starts = [open, ...breaks.map(({ end }) => end)];
  return starts.map((start, i) => ({ start, end: breaks.at(i)?.start ?? close }));
}

/** The start of each of a session's bars, in order. */
export function barStarts(session: Session): number[] {
  return tradingPeriods(session).flatMap(({ start, end }) =>
    Array.from({ length: (end - start) / BAR_MS }, (_, i) => start + i * BAR_MS),
  );
}

/** The break that a session is in at `time`, if it is in one. */
export function breakAt({ breaks }: Session, time: number): Period | undefined {
  return breaks?.find(({ start, end }) => start <= time && time < end);
}
