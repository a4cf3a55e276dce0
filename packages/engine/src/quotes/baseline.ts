import { BAR_MS } from '@bellwether/feed';
import { opensAfterNight } from '../history/day.js';
import { nightChange } from '../history/nights.js';
import type { Fit, Model } from '../model.js';
import { YEAR_MS } from '../scenarios/schedule.js';

const BASELINE_DAYS = 20;

/** The mean squared log return of a bar over the last 20 days' worth of bars, and of the last 20 nights. */
export function trailingVariances(
  { history: { days }, calendar }: Model,
  { volatility, today }: Fit,
): { bar: number; night: number } {
  const wanted =
    BASELINE_DAYS * (volatility.sessionBars - (opensAfterNight(today.session, calendar) ? 1 : 0));
  let [squares, bars] = [0, 0];
  for (const { steps } of days.toReversed()) {
    for (let index = steps.length - 1; index >= 0 && bars < wanted; index--) {
      squares += steps[index].change ** 2;
      bars += steps[index].span;
    }
  }
  const nights: number[] = [];
  for (let index = days.length - 1; index > 0 && nights.length < BASELINE_DAYS; index--) {
    const night = nightChange(days[index - 1], days[index], calendar);
    if (night !== undefined) nights.push(night ** 2);
  }
  const bar = squares / bars;
  return {
    bar,
    night: nights.length > 0 ? nights.reduce((sum, square) => sum + square) / nights.length : bar,
  };
}

/** The baseline's annual volatility to a later expiry: bars left × bar variance + nights left × night variance. */
export function baselineVolatility(model: Model, fit: Fit, expiry: number): number {
  const { bar, night } = trailingVariances(model, fit);
  let variance = 0;
  for (let from = fit.time; from < expiry;) {
    const session = model.calendar.nextSession(from);
    variance += (bar * (Math.min(session.close, expiry) - Math.max(session.open, from))) / BAR_MS;
    if (from <= session.open && opensAfterNight(session, model.calendar)) variance += night - bar;
    from = session.close;
  }
  return Math.sqrt(variance / ((expiry - fit.time) / YEAR_MS));
}
