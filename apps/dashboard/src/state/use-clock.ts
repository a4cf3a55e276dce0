import { useRef } from 'preact/hooks';
import { wallDate } from '../text/time.js';

/** The market's own time, which in a replay is not the wall clock's. */
export interface Clock {
  readonly now: string;
  /** Its date, in the market's zone. */
  readonly today: string;
}

/** The latest of the times at which prices were seen, since any one feed may have stopped. With none, it stands. */
export function useClock(
  times: readonly (string | null | undefined)[],
  zone: string | undefined,
): Clock | undefined {
  const clock = useRef<Clock>(undefined);
  const now = times.filter(Boolean).sort().at(-1);
  if (now && zone && now !== clock.current?.now) clock.current = { now, today: wallDate(now, zone) };
  return clock.current;
}
