import type { Calendar } from '@bellwether/market';
import { type Day, endOf, newestBar, opensAfterNight } from './day.js';

/** A night that lacks more trading than this at its edges is not a fair sample of nights. */
const MAX_MISSING_MS = 3_600_000;

/** The log return from one day's close to the end of the next day's first bar, with any dividend, if that was a true night. */
export function nightChange(before: Day | undefined, after: Day, calendar: Calendar): number | undefined {
  if (!before || !opensAfterNight(after.session, calendar)) return undefined;
  if (calendar.previousSession(after.session.open).open !== before.session.open) return undefined;
  const last = newestBar(before);
  const first = after.bars[0];
  const missingMs = before.session.close - endOf(last) + (first.time - after.session.open);
  if (missingMs > MAX_MISSING_MS || after.night.suspectedSplit) return undefined;
  return Math.log((first.close + after.night.dividend) / last.close);
}
