import { BAR_MS, type Calendar, type Session } from '@bellwether/market';
import { type Day, opensAfterNight, slotsIn } from '../history/day.js';
import { type SlotWeights, exposure } from './time-of-day.js';

/** The variance that each slot of a given session carries, relative to an average bar's. */
export type Seasonality = (session: Session) => SlotWeights;

/** The weight, in bars, of the prior that a weekend is like any other day. */
const PRIOR_BARS = 72;

const isWeekend = (time: number): boolean => new Date(time).getUTCDay() % 6 === 0;

/** Variance on Saturdays and Sundays, UTC, over that on other days. From ranges, so that no wild bar sets it. */
function learnWeekend(days: readonly Day[], timeOfDay: SlotWeights): number {
  const steps = days.flatMap((day) => day.steps);
  const [weekdays, weekends] = [false, true].map((weekend) => {
    const own = steps.filter(({ bar }) => isWeekend(bar.time) === weekend);
    const sum = own.reduce((total, step) => total + Math.sqrt(step.activity / exposure(timeOfDay, step)), 0);
    return { bars: own.length, range: sum / own.length };
  });
  const bars = Math.min(weekdays.bars, weekends.bars);
  const ratio = (weekends.range / weekdays.range) ** 2;
  return ratio > 0 && ratio < Infinity ? ratio ** (bars / (bars + PRIOR_BARS)) : 1;
}

/** The time of day, and in a market that never closes, the weekend. */
export function learnSeasonality(
  days: readonly Day[],
  timeOfDay: SlotWeights,
  calendar: Calendar,
): Seasonality {
  const intraday: Seasonality = (session) => timeOfDay.subarray(0, slotsIn(session));
  if (opensAfterNight(days[0].session, calendar)) return intraday;
  const weekend = learnWeekend(days, timeOfDay);
  return (session) =>
    intraday(session).map((weight, slot) => weight * (isWeekend(session.open + slot * BAR_MS) ? weekend : 1));
}
