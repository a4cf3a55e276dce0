import type { Calendar } from '@bellwether/market';
import { type Day, isComplete, opensAfterNight, slotsIn } from '../history/day.js';
import { afterMoves } from './after-moves.js';
import { type Average, type Averages, NO_AVERAGE, NO_AVERAGES } from './averages.js';
import { activities, learnClustering, relativeDeviation } from './clustering.js';
import type { Coefficients } from './coefficients.js';
import { type JumpCounts, NO_JUMPS } from './jumps.js';
import { type LeverageSums, NO_LEVERAGE } from './leverage.js';
import { type Misses, NO_MISSES } from './misses.js';
import { movesOf } from './moves.js';
import { type Aftermath, type News, type Precedent, newsBetween } from './news.js';
import { nightVariance } from './nights.js';
import { type Seasonality, learnSeasonality } from './seasonality.js';
import { learnTimeOfDay } from './time-of-day.js';
import { medianSize, winsorise } from './winsorise.js';

/** All that sets how large the moves to come should be. The episodes give them their shape. */
export interface Volatility {
  readonly coefficients: Coefficients;
  readonly calendar: Calendar;
  /** Past and to come. */
  readonly news: readonly News[];

  /** The bars in a full session. */
  readonly sessionBars: number;
  readonly seasonality: Seasonality;
  readonly clustering: number;
  /** The median of one bar's activity, and its standard deviation as a share of its mean. */
  readonly medianActivity: number;
  readonly noise: number;

  /** The bars of trading seen so far. The fields from here on change with each. */
  readonly bars: number;
  readonly averages: Averages;
  readonly leverage: LeverageSums;
  readonly jumps: JumpCounts;
  readonly misses: Misses;
  /** Ordinary nights, each in forecast deviations of an average bar, and the variance that they show in that unit. */
  readonly nights: readonly number[];
  readonly nightBars: number;
  readonly open: Open;
  readonly aftermaths: readonly (Aftermath & { readonly watch?: Watch })[];
  readonly precedents: readonly Precedent[];
}

/** The newest session's open. */
export interface Open {
  readonly bars: number;
  /** The night's move, in its forecast deviations. */
  readonly gap: number;
  /** The log of the first bar's activity over its forecast, less the usual value of that. */
  readonly surprise: number;
  readonly usual: Average;
}

/** The first hours after an event: the activity forecast without it, and the excess over that, seen and pooled. */
export interface Watch {
  readonly activity: number;
  readonly seen: number;
  readonly pooled: number;
}

/** Takes in a day, whole or so far, and the night that led to it. */
export function afterDay(volatility: Volatility, day: Day, dayBefore: Day | undefined): Volatility {
  return afterMoves(volatility, movesOf(day, dayBefore, volatility));
}

/** The bars in a full session. Two short sessions never come in a row. */
export function fullSessionBars({ session }: Day, calendar: Calendar): number {
  return Math.max(slotsIn(session), slotsIn(calendar.previousSession(session.open)));
}

type Inputs = Pick<Volatility, 'coefficients' | 'calendar' | 'news'>;

/** Learns the seasonality from the closed days, of which there must be one, and stands before the first of them. */
export function startVolatility(days: readonly Day[], inputs: Inputs): Volatility {
  const { calendar, news, coefficients } = inputs;
  const sessionBars = fullSessionBars(days[0], calendar);
  const quiet = days.filter(({ session }) => newsBetween(news, session.open + 1, session.close).length === 0);
  const timeOfDay = learnTimeOfDay(quiet.some(isComplete) ? quiet : days, sessionBars);
  const activity = activities(days, timeOfDay);
  const clustering = learnClustering(activity);
  const pool = { nights: [], coefficients, clustering, sessionBars };
  return {
    ...inputs,
    ...pool,
    seasonality: learnSeasonality(days, timeOfDay, calendar),
    medianActivity: medianSize(activity),
    noise: relativeDeviation(winsorise(activity)),
    bars: 0,
    averages: NO_AVERAGES,
    leverage: NO_LEVERAGE,
    jumps: NO_JUMPS,
    misses: NO_MISSES,
    nightBars: opensAfterNight(days[0].session, calendar) ? nightVariance(pool) : 0,
    open: { bars: 0, gap: 0, surprise: 0, usual: NO_AVERAGE },
    aftermaths: [],
    precedents: [],
  };
}

/** Learns from the closed days. It runs once a session. */
export function learnVolatility(days: readonly Day[], inputs: Inputs): Volatility {
  return days.reduce(
    (volatility, day, index) => afterDay(volatility, day, days[index - 1]),
    startVolatility(days, inputs),
  );
}
