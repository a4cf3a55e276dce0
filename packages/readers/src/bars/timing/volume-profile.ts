import { type Session, type ZoneClock, BAR_MS, HOUR_MS, MINUTE_MS } from '@bellwether/market';
import type { Activity } from './activity.js';

const WINDOW_MS = 30 * MINUTE_MS;

/** The closing auction is reported in the first minutes after the close. */
const AUCTION_MS = 10 * MINUTE_MS;

/** A contrast above this marks an open or a close; volume seldom doubles from one half hour to the next otherwise. */
export const CLEAR = 0.35;

/** A contrast below this counts against an open or a close being there. */
const FAINT = 0.2;

/** The volume of a half hour, less its busiest five minutes: one large trade, reported late, is not an open. */
function halfHourVolume(activity: Activity, from: number): number {
  let busiest = 0;
  for (let time = from; time < from + WINDOW_MS; time += BAR_MS) {
    busiest = Math.max(busiest, activity.volume(time, time + BAR_MS));
  }
  return activity.volume(from, from + WINDOW_MS) - busiest;
}

/**
 * How much busier the half hour inside a session's edge is than the one outside, from -1 to 1.
 * The day's mean half hour in the divisor keeps the first few trades at dawn from looking like an open.
 */
function contrast(activity: Activity, edge: number, insideFrom: number, outsideFrom: number): number {
  const usual = activity.volume(edge - 12 * HOUR_MS, edge + 12 * HOUR_MS) / 48;
  if (usual <= 0) return NaN;
  // A file that is cut off partway through the outer half hour is not quiet there.
  const coveredMs = Math.min(outsideFrom + WINDOW_MS, activity.last) - Math.max(outsideFrom, activity.first);
  const outside =
    coveredMs > 0 && coveredMs < WINDOW_MS
      ? (activity.volume(outsideFrom, outsideFrom + WINDOW_MS) * WINDOW_MS) / coveredMs
      : halfHourVolume(activity, outsideFrom);
  const inside = halfHourVolume(activity, insideFrom);
  return (inside - outside) / (inside + outside + usual);
}

export function openContrast(activity: Activity, open: number): number {
  return contrast(activity, open, open, open - WINDOW_MS);
}

function closeContrast(activity: Activity, close: number): number {
  return contrast(activity, close, close - WINDOW_MS, close + AUCTION_MS);
}

/** The share of a day's volume that falls outside its session, beyond the half that may. */
function strayShare(activity: Activity, open: number, close: number): number {
  const midday = (open + close) / 2;
  const whole = activity.volume(midday - 12 * HOUR_MS, midday + 12 * HOUR_MS);
  return whole > 0 ? Math.max(0, 0.5 - activity.volume(open, close + AUCTION_MS) / whole) : 0;
}

/** How well a file's volume rises and falls with the sessions, if its times are on a given clock. */
export interface Fit {
  readonly clock: ZoneClock;
  /** The evidence for the clock less the evidence against. One clear open or close adds about 0.5. */
  readonly score: number;
  /** The contrast at each open and each close that the file covers. */
  readonly opens: readonly number[];
  readonly closes: readonly number[];
}

export function fitClock(activity: Activity, sessions: readonly Session[], clock: ZoneClock): Fit {
  const fit = { clock, score: 0, opens: [] as number[], closes: [] as number[] };
  const { first, last } = activity;
  for (const session of sessions) {
    const open = clock.toWall(session.open);
    const close = clock.toWall(session.close);
    const rise = openContrast(activity, open);
    const fall = closeContrast(activity, close);
    // A file may start anywhere and is often cut at a round hour, so its own ends count for less.
    if (open >= first - BAR_MS && open <= last && !Number.isNaN(rise)) {
      fit.opens.push(rise);
      fit.score += (rise - FAINT) * (open <= first ? 0.5 : 1);
    }
    if (close > first && close <= last + BAR_MS && !Number.isNaN(fall)) {
      fit.closes.push(fall);
      fit.score += (fall - FAINT) * (close + AUCTION_MS >= last ? 0.25 : 1);
    }
    fit.score -= strayShare(activity, open, close);
  }
  return fit;
}

const SHIFTS = Array.from({ length: 24 }, (_, index) => (index - 12) * HOUR_MS);

/** The sessions whose open and close are not where this clock puts them, but are both plain to see some whole hours away. */
export function misplacedSessions(
  activity: Activity,
  sessions: readonly Session[],
  clock: ZoneClock,
): Session[] {
  return sessions.filter(({ open, close }) => {
    const contrasts = (shift: number): number[] => [
      openContrast(activity, clock.toWall(open) + shift),
      closeContrast(activity, clock.toWall(close) + shift),
    ];
    const here = contrasts(0);
    const isAbsent = here.some((value) => value < FAINT) && !here.some((value) => value > CLEAR);
    return isAbsent && SHIFTS.some((shift) => contrasts(shift).every((value) => value > 0.5));
  });
}
