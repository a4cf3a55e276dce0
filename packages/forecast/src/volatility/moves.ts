import type { Calendar } from '@bellwether/market';
import { type Day, endOf, opensAfterNight } from '../history/day.js';
import { nightChange } from '../history/nights.js';
import { type News, newsBetween } from './news.js';
import type { Seasonality } from './seasonality.js';
import { exposure } from './time-of-day.js';

/** A night or a step that has happened, as the volatility model reads it. */
export interface Move {
  /** How long the market was closed, if this is a night. */
  readonly closedMs?: number;
  readonly end: number;
  readonly span: number;
  /** The log return. A night has none if bars are missing at its edges. */
  readonly change?: number;
  /** For a night, that of the first bar alone. */
  readonly activity: number;
  /** A step's seasonal weight, in average bars. */
  readonly weight: number;
  readonly news: readonly News[];
}

export function movesOf(
  day: Day,
  dayBefore: Day | undefined,
  { calendar, seasonality, news }: { calendar: Calendar; seasonality: Seasonality; news: readonly News[] },
): Move[] {
  const { session, bars, steps } = day;
  const weights = seasonality(session);
  const lastClose = calendar.previousSession(session.open).close;
  const todays = newsBetween(news, lastClose, session.close);
  const moves = steps.map((step, index): Move => {
    const end = endOf(step.bar);
    const before = bars[index + bars.length - steps.length - 1] as (typeof bars)[number] | undefined;
    return {
      end,
      span: step.span,
      change: step.change,
      activity: step.activity,
      weight: exposure(weights, step),
      news: newsBetween(todays, before ? endOf(before) : lastClose, end),
    };
  });
  if (!opensAfterNight(session, calendar)) return moves;
  const [first] = bars;
  const night: Move = {
    closedMs: session.open - lastClose,
    end: endOf(first),
    span: 1,
    change: nightChange(dayBefore, day, calendar),
    activity: first.time === session.open ? Math.log(first.high / first.low) ** 2 : 0,
    weight: 1,
    news: newsBetween(todays, lastClose, endOf(first)),
  };
  return [night, ...moves];
}
