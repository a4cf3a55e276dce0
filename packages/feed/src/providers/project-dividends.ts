import { type Calendar, DAY_MS, dateOfDay, dayOfDate, weekdayOf } from '@bellwether/market';
import type { PricedAction } from './provider.js';

/** Whole weeks, so that a date a year on keeps its weekday. */
const YEAR_DAYS = 364;
const YEARS_AHEAD = [1, 2, 3];
const HORIZON_DAYS = 731;
/** A payer this much later than its longest gap is taken to have stopped. */
const PATIENCE_DAYS = 31;

interface Payment {
  readonly day: number;
  readonly value: number;
}

const gapsOf = (payments: readonly Payment[]): number[] =>
  payments.slice(1).map(({ day }, i) => day - payments[i].day);

const median = (values: readonly number[]): number | undefined =>
  values.toSorted((a, b) => a - b).at(values.length >> 1);

/** The first of the month, some years after a day. */
function monthStart(day: number, years = 0): number {
  const date = new Date(day * DAY_MS);
  return Date.UTC(date.getUTCFullYear() + years, date.getUTCMonth(), 1) / DAY_MS;
}

/** Where most of a year's dates are, say, third Fridays, the same such day in any month. */
function monthlyRule(year: readonly Payment[]): ((first: number) => number) | undefined {
  return year
    .map(({ day }) => {
      const weeks = Math.floor((day - monthStart(day)) / 7);
      return (first: number): number => first + 7 * weeks + ((weekdayOf(day) - weekdayOf(first) + 7) % 7);
    })
    .find(
      (rule) => year.filter(({ day }) => rule(monthStart(day)) === day).length > Math.max(2, year.length / 2),
    );
}

/**
 * The dividends after `today` that are expected but not declared: the last year of regular ones, repeated. They start
 * half a period after the last declared one, so a declared dividend displaces its projection though their dates differ.
 */
export function projectDividends(
  actions: readonly PricedAction[],
  today: string,
  calendar: Calendar,
): PricedAction[] {
  const splits = actions.filter(({ kind }) => kind === 'split');
  const sharesBy = (day: number): number =>
    splits.reduce((shares, { date, value }) => (dayOfDate(date) <= day ? shares * value : shares), 1);
  // Amounts are for one share from before every split.
  const regular = actions
    .filter(({ kind, oneOff }) => kind === 'dividend' && !oneOff)
    .map(({ date, value }) => ({ day: dayOfDate(date), value: value * sharesBy(dayOfDate(date)) }))
    .sort((a, b) => a.day - b.day);
  const last = regular.at(-1);
  if (!last) return [];

  const margin = (median(gapsOf(regular.slice(-5)).filter((gap) => gap > 0)) ?? YEAR_DAYS) / 2;
  const year = regular.filter(({ day }) => day + YEAR_DAYS > last.day + Math.min(margin, 60));
  const usualGaps = gapsOf(regular.slice(-year.length - 1));
  const now = dayOfDate(today);
  if (now > last.day + (usualGaps.length > 0 ? Math.max(...usualGaps) : YEAR_DAYS) + PATIENCE_DAYS) return [];

  // A company repeats its latest amount. A fund passes on what it was paid, which goes by the season.
  const isSteady = year.slice(1).some(({ value }, i) => Math.abs(value / year[i].value - 1) < 1e-6);
  const rule = monthlyRule(year);
  function exDay(source: number, years: number): number {
    let day = rule ? rule(monthStart(source, years)) : source + years * YEAR_DAYS;
    while (!calendar.sessionOn(dateOfDay(day))) day += rule ? -1 : 1;
    return day;
  }

  return YEARS_AHEAD.flatMap((years) => year.map(({ day, value }) => ({ day: exDay(day, years), value })))
    .filter(({ day }) => day > now && day <= now + HORIZON_DAYS)
    .map(({ day, value }) => ({
      kind: 'dividend',
      date: dateOfDay(day),
      value: Number(((isSteady ? last.value : value) / sharesBy(day)).toPrecision(10)),
    }));
}
