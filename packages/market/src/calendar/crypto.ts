import { DAY_MS, HOUR_MS } from './days.js';
import type { Schedule } from './schedule.js';

const CLOSE_MS = 8 * HOUR_MS;

/** Round the clock. A session ends at 08:00 UTC, when listed crypto options expire, and the next begins. */
export const crypto: Schedule = {
  zone: 'UTC',
  mostBars: 288,
  closureOn: () => undefined,
  hoursOn: (day) => ({ open: (day - 1) * DAY_MS + CLOSE_MS, close: day * DAY_MS + CLOSE_MS }),
};
