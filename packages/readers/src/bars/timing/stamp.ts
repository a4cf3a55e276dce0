import { type Calendar, type Session, DAY_MS, HOUR_MS } from '@bellwether/market';
import { refusal } from '../../tables/errors.js';
import type { Report } from '../../tables/report.js';
import type { ReadBarsOptions, Stamp } from '../options.js';
import type { Activity } from './activity.js';
import { closesDaily } from './opening-hours.js';
import { CLEAR, openContrast } from './volume-profile.js';

/** What one session suggests. Rows that run from one step after the open to the close are stronger than a late burst. */
type Sign = 'start' | 'end' | 'lateBurst' | 'hintOfEnd' | undefined;

interface Evidence {
  readonly stamp: Stamp;
  readonly isShown: boolean;
}

function signOf({ open, close }: Session, activity: Activity, intervalMs: number): Sign {
  const has = (time: number): boolean => activity.rows(time, time + intervalMs) > 0;
  const volumeAt = (time: number): number => activity.volume(time, time + intervalMs);
  const atOpen = volumeAt(open);
  const afterOpen = volumeAt(open + intervalMs);

  if (activity.rows(open - 2 * HOUR_MS, open) > 0) {
    // With earlier rows, the burst of the opening auction marks the first bar.
    if (!(openContrast(activity, open) > CLEAR)) return undefined;
    if (afterOpen > 3 * atOpen) return 'lateBurst';
    return atOpen > Math.max(afterOpen / 2, 2 * volumeAt(open - intervalMs)) ? 'start' : undefined;
  }
  // Some vendors give the first bar no volume, and some add a bar for the closing auction.
  if (has(open)) return has(close) && atOpen > 0 && afterOpen > 5 * atOpen ? 'lateBurst' : 'start';
  if (has(close - intervalMs) && !has(close)) return 'start';
  if (has(open + intervalMs)) return has(close) ? 'end' : 'hintOfEnd';
  if (!has(close)) return undefined;
  // The rows stop at the close itself, or the closing auction comes one row late.
  const isLast = activity.rows(close + intervalMs, close + 2 * HOUR_MS) === 0;
  const isAuctionLate =
    volumeAt(close + intervalMs) > Math.max(volumeAt(close), 3 * volumeAt(close + 2 * intervalMs));
  return isLast || isAuctionLate ? 'hintOfEnd' : undefined;
}

function fromSessions(activity: Activity, calendar: Calendar, intervalMs: number): Evidence | undefined {
  const signs = activity.sessions(calendar).map((session) => signOf(session, activity, intervalMs));
  const count = (sign: Sign): number => signs.filter((other) => other === sign).length;
  const starts = count('start');
  const ends = count('end') + count('lateBurst');
  if (starts > 0 && starts >= 2 * ends) return { stamp: 'start', isShown: true };
  if (ends > 0)
    return { stamp: ends > starts ? 'end' : 'start', isShown: ends > 4 * starts && ends + count('end') > 1 };
  return count('hintOfEnd') > 0 ? { stamp: 'end', isShown: false } : undefined;
}

/** Without an open or a close there is only this: exports are cut at midnight. */
function fromMidnights({ first, last }: Activity, intervalMs: number): Evidence | undefined {
  if (first % DAY_MS === 0 && (last + intervalMs) % DAY_MS === 0) return { stamp: 'start', isShown: true };
  return first % DAY_MS === intervalMs && last % DAY_MS === 0 ? { stamp: 'end', isShown: false } : undefined;
}

function weigh(activity: Activity, calendar: Calendar, intervalMs: number): Evidence | undefined {
  const bySessions = closesDaily(calendar, activity.first)
    ? fromSessions(activity, calendar, intervalMs)
    : undefined;
  if (bySessions && (bySessions.isShown || !activity.isRoundTheClock())) return bySessions;
  return fromMidnights(activity, intervalMs) ?? bySessions;
}

/** Which edge of its bar each time names. `declared` is what the file's form says, which data cannot overrule. */
export function findStamp(
  activity: Activity,
  intervalMs: number,
  declared: Stamp | undefined,
  { calendar, stamp }: ReadBarsOptions,
  report: Report,
): Stamp {
  const evidence = weigh(activity, calendar, intervalMs);
  const given = stamp ?? declared;
  if (given) {
    if (evidence?.isShown && evidence.stamp !== given) {
      report.warn(
        'doubtful-stamp',
        `Took each time as the ${given} of its bar, but the rows look stamped at the ${evidence.stamp}. `,
        { option: 'stamp', value: evidence.stamp },
      );
    } else if (!stamp && given === 'end')
      report.infer('stamp', given, 'Took each time as the end of its bar, as the file says.');
    return given;
  }
  if (evidence && !evidence.isShown) {
    const other = evidence.stamp === 'end' ? 'start' : 'end';
    throw refusal(
      `The data does not show whether a time is the start or the end of its bar. Say which: the ${evidence.stamp} is likelier.`,
      { option: 'stamp', value: evidence.stamp },
      { option: 'stamp', value: other },
    );
  }
  const inferred = evidence?.stamp ?? 'start';
  report.infer(
    'stamp',
    inferred,
    evidence
      ? `Took each time as the ${evidence.stamp} of its bar, as each day's first and last rows show.`
      : 'Took each time as the start of its bar, as is usual; the data does not show it.',
    { option: 'stamp' },
  );
  return inferred;
}
