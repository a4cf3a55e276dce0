import type { Calendar } from '@bellwether/feed';
import { type Day, endOf, newestBar, opensAfterNight } from './day.js';

/** A night that lacks more trading than this at its edges is not a fair sample of nights. */
const MAX_MISSING_MS = 3_600_000;

/** How far, in logs, the market's own move may blur a split's ratio. */
const SPLIT_TOLERANCE = 0.08;
/** A real jump is at most this many times the range that the stock trades in before and after it. */
const MAX_JUMP_IN_RANGES = 6;

/**
 * The split, such as "4-for-1", that best explains the jump between two days of unadjusted bars, if one does.
 * A crash or a squeeze can halve or double a price too, but not with calm trading on both sides.
 */
export function suspectedSplit(before: Day, after: Day): string | undefined {
  const [first] = after.bars;
  const jump = Math.log(first.open / newestBar(before).close);
  const factor = Math.exp(Math.abs(jump));
  const ratio = factor < 1.75 ? 1.5 : Math.round(factor);
  if (Math.abs(Math.log(factor / ratio)) > SPLIT_TOLERANCE) return undefined;

  const dayBefore = Math.sqrt(before.steps.reduce((sum, { change }) => sum + change ** 2, 0));
  if (Math.abs(jump) < MAX_JUMP_IN_RANGES * Math.max(Math.log(first.high / first.low), dayBefore / 2))
    return undefined;
  const terms = ratio === 1.5 ? [3, 2] : [ratio, 1];
  return (jump < 0 ? terms : terms.toReversed()).join('-for-');
}

/** The log return from one day's close to the end of the next day's first bar, if that was an ordinary night. */
export function nightChange(before: Day | undefined, after: Day, calendar: Calendar): number | undefined {
  if (!before || !opensAfterNight(after.session, calendar)) return undefined;
  if (calendar.previousSession(after.session.open).open !== before.session.open) return undefined;
  const [last, first] = [newestBar(before), after.bars[0]];
  const missingMs = before.session.close - endOf(last) + (first.time - after.session.open);
  if (missingMs > MAX_MISSING_MS || suspectedSplit(before, after)) return undefined;
  return Math.log(first.close / last.close);
}
