import type { Calendar } from '@bellwether/feed';
import { type Day, slotsIn } from '../history/day.js';
import { nightChange } from '../history/nights.js';
import { type Seasonality, learnSeasonality, statementTimes } from './seasonality.js';
import { activities, learnClustering, relativeDeviation } from './clustering.js';
import {
  type VarianceState,
  afterChange,
  afterStep,
  emptyState,
  forecastVariance,
} from './variance-state.js';
import { exposure, learnTimeOfDay } from './time-of-day.js';

/** How large the moves to come should be. The episodes give them their shape. */
export interface Volatility {
  /** The bars in a full session. */
  readonly sessionBars: number;
  readonly seasonality: Seasonality;
  readonly clustering: number;
  readonly state: VarianceState;
  /** Past nights, each in units of `nightUnit` on its eve. */
  readonly nights: readonly number[];
}

/** The standard deviation of an average bar in the coming session. */
function nightUnit({ state, clustering }: Volatility): number {
  return Math.sqrt(forecastVariance(state, 1, clustering)) * (1 + clustering * state.leverage);
}

/** Takes in a day, whole or so far, and the night that led to it. */
export function afterDay(
  volatility: Volatility,
  day: Day,
  dayBefore: Day | undefined,
  calendar: Calendar,
): Volatility {
  const { sessionBars, seasonality } = volatility;
  let { state, nights } = volatility;
  const night = nightChange(dayBefore, day, calendar);
  if (night !== undefined) {
    const unit = nightUnit(volatility);
    if (unit > 0) nights = [...nights, night / unit];
    state = afterChange(state, night, 1, sessionBars);
  }
  const weights = seasonality(day.session);
  for (const step of day.steps) state = afterStep(state, step, exposure(weights, step), sessionBars);
  return { ...volatility, state, nights };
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
  const seasonality = learnSeasonality(days, timeOfDay, statementTimes(fedDays), clustering);
  const start: Volatility = {
    sessionBars,
    seasonality,
    clustering,
    state: emptyState(relativeDeviation(activity)),
    nights: [],
  };
  return days.reduce((volatility, day, index) => afterDay(volatility, day, days[index - 1], calendar), start);
}
