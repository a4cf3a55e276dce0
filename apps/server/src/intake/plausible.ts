import { BAR_MS, formatTime, type Bar, type Calendar } from '@bellwether/market';
import { ProtocolError } from '@bellwether/protocol';
import { NEIGHBOURS } from '../backend.js';
import { withBars } from '../bar-window.js';

const DAY_MS = 86_400_000;

/** Each is far beyond any market: a squeeze doubles a price in an hour, and a reverse split may be 1 for 1,000. */
const MOST_IN_SESSION = 50;
const MOST_OVERNIGHT = 10_000;
/** A simulation may run ahead of the wall clock, but gets there step by step. */
const LONGEST_STEP_AHEAD_DAYS = 7;
const FARTHEST_START_AHEAD_DAYS = 366;
/** Shorter than a mistyped year. */
const LONGEST_LONE_LEAP_DAYS = 180;

interface Setting {
  /** The bars just before, oldest first. */
  readonly earlier: readonly Bar[];
  readonly isNewest: boolean;
  readonly calendar: Calendar;
  readonly now: number;
}

function timeFault({ time }: Bar, { earlier, isNewest, now }: Setting): string | undefined {
  const previous = earlier.at(-1)?.time;
  const daysAhead = (time - now) / DAY_MS;
  if (previous === undefined) {
    return daysAhead > FARTHEST_START_AHEAD_DAYS
      ? 'it is over a year in the future. Check its date'
      : undefined;
  }
  const days = Math.floor((time - previous) / DAY_MS);
  const leap = `${days} days after the bar before it, at ${formatTime(previous)}`;
  if (time > now + BAR_MS && days > LONGEST_STEP_AHEAD_DAYS)
    return `it is in the future, and ${leap}. Check its date`;
  if (isNewest && days > LONGEST_LONE_LEAP_DAYS) {
    return `it is ${leap}. If that is right, post it together with the bar after it`;
  }
  return undefined;
}

/** A price must be far from every neighbour, so that one wild bar which got in cannot keep the true ones out. */
function priceFault({ time, high, low }: Bar, { earlier, calendar }: Setting): string | undefined {
  if (high > low * MOST_IN_SESSION)
    return `its high is over ${MOST_IN_SESSION} times its low. Check its prices`;
  const open = calendar.sessionAt(time)?.open ?? time;
  const farFrom = (other: Bar): boolean =>
    Math.max(high / other.close, other.close / low) > (other.time >= open ? MOST_IN_SESSION : MOST_OVERNIGHT);
  if (earlier.length < 2 || !earlier.every(farFrom)) return undefined;
  const closes = earlier.map(({ close }) => close).join(', ');
  return `no market moves so far from the closes before it (${closes}). Check its prices, or correct those bars`;
}

/**
 * Refuses posted bars if any is plainly impossible beside the bars before it. Whatever merely looks odd is let in:
 * gaps, squeezes and splits are real, and a correction or a withdrawal mends the rest.
 */
export function checkPlausible(
  known: readonly Bar[],
  posted: readonly Bar[],
  calendar: Calendar,
  now: number,
): void {
  const isPosted = new Set(posted);
  const all = withBars(known, posted);
  all.forEach((bar, index) => {
    if (!isPosted.has(bar)) return;
    const earlier = all.slice(Math.max(0, index - NEIGHBOURS), index);
    const setting = { earlier, isNewest: index === all.length - 1, calendar, now };
    const fault = timeFault(bar, setting) ?? priceFault(bar, setting);
    if (fault)
      throw new ProtocolError('bad_bar', `The bar at ${formatTime(bar.time)} was refused: ${fault}.`);
  });
}
