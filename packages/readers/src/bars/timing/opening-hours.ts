import { type Calendar, HOUR_MS } from '@bellwether/market';

/** Whether the market shuts for the night around `time`, so that its volume can show where the open and the close are. */
export function closesDaily(calendar: Calendar, time: number): boolean {
  const { open, close } = calendar.nextSession(time);
  return close - open < 22 * HOUR_MS;
}
