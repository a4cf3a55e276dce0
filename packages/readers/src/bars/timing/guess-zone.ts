import { type Calendar, zoneClock } from '@bellwether/market';
import type { Activity } from './activity.js';
import { CLEAR, type Fit, fitClock } from './volume-profile.js';

/** The clock of most MetaTrader brokers, on which the day ends at 17:00 in New York. */
export const BROKER_ZONE = 'America/New_York+7';

/** Where exports come from. Of zones that agree on a file's dates, the market's own or else the earliest here gives the name. */
const ZONES = [
  'America/New_York',
  'UTC',
  'America/Chicago',
  'America/Los_Angeles',
  'America/Denver',
  'Europe/London',
  'Europe/Berlin',
  BROKER_ZONE,
  'Europe/Athens',
  'Asia/Jerusalem',
  'Asia/Kolkata',
  'Australia/Sydney',
  'Pacific/Auckland',
  ...[-10, -8, -7, -6, -5, -4, -3].map((hours) => `UTC${hours}`),
  ...[1, 2, 3, 4, 5, 7, 8, 9, 10].map((hours) => `UTC+${hours}`),
];

const MIN_SCORE = 0.25;
const MIN_LEAD = 0.15;

export interface ZoneGuess {
  readonly zone: string;
  /** Whether the data shows the zone, rather than merely leaning to it. */
  readonly isShown: boolean;
}

const areClear = (contrasts: readonly number[]): boolean =>
  contrasts.reduce((sum, value) => sum + value, 0) > CLEAR * contrasts.length;

/** The zone that puts the open and the close where a file's volume has them. */
export function guessZone(activity: Activity, calendar: Calendar): ZoneGuess {
  const sessions = activity.sessions(calendar);
  const fits = [...new Set([calendar.zone, ...ZONES])].map((zone) =>
    fitClock(activity, sessions, zoneClock(zone)),
  );
  const best = fits.reduce((leader, fit) => (fit.score > leader.score ? fit : leader));
  const { zone } = best.clock;
  const disagrees = ({ clock }: Fit): boolean =>
    sessions.some(({ open, close }) => {
      const hasRows = activity.rows(best.clock.toWall(open), best.clock.toWall(close)) > 0;
      return hasRows && clock.toWall(open) !== best.clock.toWall(open);
    });
  const leads = fits.every((fit) => best.score - fit.score >= MIN_LEAD || !disagrees(fit));

  // The market's own zone is expected, so a file that covers only an open or a close will do. Any other must show both.
  const required = [best.opens, best.closes].filter((seen) => seen.length > 0 || zone !== calendar.zone);
  const isMarked = required.every(areClear);
  // What never closes has bursts at all hours, and on a single day two may fall in the right places.
  const edges = best.opens.length + best.closes.length;
  const isEnough = best.score >= MIN_SCORE && (edges >= 4 || !activity.isRoundTheClock());
  if (isMarked && isEnough && leads) return { zone, isShown: true };
  if (activity.isRoundTheClock() && !isMarked) return { zone: 'UTC', isShown: false };
  const likely = fits.find((fit) => best.score - fit.score < MIN_LEAD) ?? best;
  return { zone: likely.clock.zone, isShown: false };
}
