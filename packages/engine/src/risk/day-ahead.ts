import { newsBefore } from '@bellwether/forecast';
import type { Calendar, MarketEvent } from '@bellwether/market';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { presentOf } from '../outlook/present.js';
import { sameTimeNextSession } from '../quotes/theta.js';
import type { Leg } from './legs.js';
import { type Scenario, tiltOf } from './revalue.js';
import { sumOf } from './risk.js';
import type { Expiring, ValueCurve } from './value-curve.js';

/** Tomorrow's options are valued at the same volatility, and this many deviations of it either way. */
export const VOL_SCORE = 2;
/** A day's deviation of log implied volatility, one session from expiry. It falls with the fourth root of the sessions. */
const VOL_OF_VOL = 0.13;
/** A price's slope is taken over this many of a day's deviations either side. */
const SLOPE_STEP = 0.2;

/** What can happen to one underlying's options by this time next session. */
export interface DayAhead {
  /** Of the log move, but for the company's own news. */
  readonly commonVariance: number;
  readonly ownVariance: number;
  readonly firstClose: number;
  /** The part of `commonVariance` that comes before `firstClose`. */
  readonly closeVariance: number;
  /** The values of the options that stay open: at a lower volatility, the same, and a higher one. */
  readonly byVol: readonly (readonly number[])[];
  readonly expiring: readonly Expiring[];
  /** Shares that stand for volatility's moves with spot, so that a hedged book has no first-order risk. */
  readonly tilt: number;
  /** What the options are worth now. */
  readonly base: number;
}

/** Whether an event moves one company, and not the market with it. */
export function isOwnNews({ kind, symbol }: MarketEvent): boolean {
  return kind === 'earnings' || (kind === 'news' && symbol !== undefined);
}

/** The variance of the company's own news, from the present to a time. */
export function ownVarianceBy(outlook: ReadyOutlook, until: number): number {
  const news = newsBefore({ ...outlook.fit, time: presentOf(outlook).time }, until);
  return sumOf(news.filter(isOwnNews), ({ value = 0 }) => value ** 2);
}

/** With fractions, in trading time. */
export function sessionsBetween(calendar: Calendar, from: number, until: number): number {
  let sessions = 0;
  for (let time = from; time < until;) {
    const { open, close } = calendar.nextSession(time);
    sessions += Math.max(Math.min(close, until) - Math.max(open, time), 0) / (close - open);
    time = close;
  }
  return sessions;
}

export function dayScenarios(outlook: ReadyOutlook): Scenario[] {
  const { model } = outlook;
  const time = sameTimeNextSession(model, presentOf(outlook).time);
  const deviation = (expiry: number): number =>
    VOL_OF_VOL / Math.max(sessionsBetween(model.calendar, time, expiry), 1) ** 0.25;
  return [-VOL_SCORE, 0, VOL_SCORE].map((score) => ({
    time,
    volFactor: (expiry) => Math.exp(score * deviation(expiry) - deviation(expiry) ** 2 / 2),
    exactAt: [],
  }));
}

/** `curves` are those of `dayScenarios`. */
export function dayAhead(
  outlook: ReadyOutlook,
  legs: readonly Leg[],
  curves: readonly ValueCurve[],
): Omit<DayAhead, 'base'> {
  const { model, scenarios } = outlook;
  const { time, spot } = presentOf(outlook);
  const tomorrow = sameTimeNextSession(model, time);
  // From a close the day ends at the next, so nothing expires on the way.
  const firstClose = model.calendar.nextSession(time - 1).close;
  const commonBy = (until: number): number =>
    Math.max(scenarios.variance(time, until) - ownVarianceBy(outlook, until), 0);
  const commonVariance = commonBy(tomorrow);
  const open = legs.filter(({ option }) => option.expiry > tomorrow);
  return {
    commonVariance,
    ownVariance: ownVarianceBy(outlook, tomorrow),
    firstClose,
    closeVariance: commonBy(firstClose),
    byVol: curves.map(({ values }) => values),
    expiring: curves[0].expiring,
    tilt: commonVariance > 0 ? tiltOf(outlook, open, SLOPE_STEP * spot * Math.sqrt(commonVariance)) : 0,
  };
}
