/** A market's rules, by day number. `createCalendar` adds the searching and the caching. */
export interface Schedule {
  readonly zone: string;
  /** A day's session lies within the 24 hours that start this long after the day's midnight UTC. */
  readonly dayStartMs: number;
  closureOn(day: number): string | undefined;
  hoursOn(day: number): { open: number; close: number };
}
