import type { Calendar, Session } from './calendar.js';

/** A market's rules, by day number. `createCalendar` adds the searching and the caching. */
export interface Schedule extends Pick<Calendar, 'zone' | 'covers'> {
  /** The bars in its longest session. */
  readonly mostBars: number;
  closureOn(day: number): string | undefined;
  /** It closes on that day in the market's zone, and opens at most a day earlier. */
  hoursOn(day: number): Omit<Session, 'date'>;
}
