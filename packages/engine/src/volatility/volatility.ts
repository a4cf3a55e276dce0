import type { Calendar } from '@bellwether/feed';
import { type Day, slotsIn } from '../history/day.js';
import { nightChange } from '../history/nights.js';
import { type Clock, learnClock, statementTimes } from './clock.js';
import { activities, learnClustering, relativeDeviation } from './clustering.js';
import { type Level, afterChange, afterStep, emptyLevel, forecastVariance } from './level.js';
import { exposure, learnTimeOfDay } from './time-of-day.js';

/** How large the moves to come should be. The episodes give them their shape. */
export interface Volatility {
  /** The bars in a full session. */
  readonly sessionBars: number;
  readonly clock: Clock;
  readonly clustering: number;
  readonly level: Level;
  /** Past nights, each in units of `nightUnit` on its eve. */
  readonly nights: readonly number[];
}

/** The standard deviation of an average bar in the coming session. */
function nightUnit({ level, clustering }: Volatility): number {
  return Math.sqrt(forecastVariance(level, 1, clustering)) * (1 + clustering * level.lean);
}

/** Takes in a day, whole or so far, and the night that led to it. */
export function afterDay(
  volatility: Volatility,
  day: Day,
  dayBefore: Day | undefined,
  calendar: Calendar,
): Volatility {
  const { sessionBars, clock } = volatility;
  let { level, nights } = volatility;
  const night = nightChange(dayBefore, day, calendar);
  if (night !== undefined) {
    const unit = nightUnit(volatility);
    if (unit > 0) nights = [...nights, night / unit];
    level = afterChange(level, night, 1, sessionBars);
  }
  const weights = clock(day.session);
  for (const step of day.steps) level = afterStep(level, step, exposure(weights, step), sessionBars);
  return { ...volatility, level, nights };
}

/** The bars in a full session. Two short sessions never come in a row. */
export function fullSessionBars({ session }: Day, calendar: Calendar): number {
  return Math.max(slotsIn(session), slotsIn(calendar.previousSession(session.open)));
}

/** Learns from the closed days, of which there must be one. It runs once a session. */
export function learnVolatility(
  days: readonly Day[],
  calendar: Calendar,
  fedDays: readonly string[],
): Volatility {
  const sessionBars = fullSessionBars(days[0], calendar);
  const timeOfDay = learnTimeOfDay(days, sessionBars);
  const activity = activities(days, timeOfDay);
  const clustering = learnClustering(activity);
  const clock = learnClock(days, timeOfDay, statementTimes(fedDays), clustering);
  const start: Volatility = {
    sessionBars,
    clock,
    clustering,
    level: emptyLevel(relativeDeviation(activity)),
    nights: [],
  };
  return days.reduce((volatility, day, index) => afterDay(volatility, day, days[index - 1], calendar), start);
}
