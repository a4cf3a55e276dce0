import type { Calendar } from '@bellwether/market';
import { type Day, opensAfterNight } from '../history/day.js';
import { nightChange } from '../history/nights.js';
import { fullSessionBars } from './volatility.js';

const TRAILING_DAYS = 20;

/** The mean squared log return of a bar over the last 20 days' worth of bars, and of the last 20 nights. */
export function trailingVariances(days: readonly Day[], calendar: Calendar): { bar: number; night: number } {
  const wanted =
    TRAILING_DAYS *
    (fullSessionBars(days[0], calendar) - (opensAfterNight(days[0].session, calendar) ? 1 : 0));
  let squares = 0;
  let bars = 0;
  for (const { steps } of days.toReversed()) {
    for (let index = steps.length - 1; index >= 0 && bars < wanted; index--) {
      squares += steps[index].change ** 2;
      bars += steps[index].span;
    }
  }
  const nights: number[] = [];
  for (let index = days.length - 1; index > 0 && nights.length < TRAILING_DAYS; index--) {
    const night = nightChange(days[index - 1], days[index], calendar);
    if (night !== undefined) nights.push(night ** 2);
  }
  const bar = squares / bars;
  return {
    bar,
    night: nights.length > 0 ? nights.reduce((sum, square) => sum + square) / nights.length : bar,
  };
}
