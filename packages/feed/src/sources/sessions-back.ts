import type { Calendar } from '@bellwether/market';

/** The start of a history that holds `count` closed sessions at `time`, and the running session if there is one. */
export function sessionsBack(calendar: Calendar, time: number, count: number): number {
  let start = Math.min(calendar.nextSession(time).open, time);
  for (let i = 0; i < count; i++) start = calendar.previousSession(start).open;
  return start;
}
