import { BAR_MS } from '../bar.js';
import { DAY_MS, HOUR_MS, MINUTE_MS } from './days.js';

export const TRADING_PERIOD = /^([01]\d|2[0-3]):([0-5][05])-(?!00:00)([01]\d|2[0-3]|24(?=:00)):([0-5][05])$/;

/**
 * The bells of `["09:00-11:30", "12:30-15:30"]`, in milliseconds from the midnight that starts the day of the close.
 * Read back from the close, a time that is not earlier than the next is on the day before, and so is negative.
 */
export function bellsOf(hours: readonly string[]): number[] {
  const bells = hours
    .flatMap((period) => period.split('-'))
    .map((time) => +time.slice(0, 2) * HOUR_MS + +time.slice(3) * MINUTE_MS);
  for (let i = bells.length - 2; i >= 0; i--) {
    while (bells[i] > bells[i + 1] - BAR_MS) bells[i] -= DAY_MS;
  }
  return bells;
}

export function barsIn(hours: readonly string[]): number {
  return bellsOf(hours).reduce((length, bell, i) => length + (i % 2 ? bell : -bell), 0) / BAR_MS;
}
