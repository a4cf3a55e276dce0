import { memoise } from '@bellwether/core-math';
import { DAY_MS, dateOfDay, HOUR_MS, LAST_YEAR, Weekday, weekdayOf } from './days.js';
import type { Schedule } from './schedule.js';
import { zoneClock } from './zone.js';

const ZONE = 'America/New_York';

/** Closures that no rule gives, since 1990. */
const ONE_OFF_CLOSURES = new Map([
  ['1994-04-27', 'the day of mourning for President Nixon'],
  ...['11', '12', '13', '14'].map(
    (day) => [`2001-09-${day}`, 'the closure after the September 11 attacks'] as const,
  ),
  ['2004-06-11', 'the day of mourning for President Reagan'],
  ['2007-01-02', 'the day of mourning for President Ford'],
  ['2012-10-29', 'the closure for Hurricane Sandy'],
  ['2012-10-30', 'the closure for Hurricane Sandy'],
  ['2018-12-05', 'the day of mourning for President George H. W. Bush'],
  ['2025-01-09', 'the day of mourning for President Carter'],
]);

const ONE_OFF_EARLY_CLOSES = ['1997-12-26', '1999-12-31', '2003-12-26'];

const dayIn = (year: number, month: number, day: number): number => Date.UTC(year, month - 1, day) / DAY_MS;
const yearOf = (day: number): number => new Date(day * DAY_MS).getUTCFullYear();
const onOrAfter = (weekday: number, day: number): number => day + ((weekday - weekdayOf(day) + 7) % 7);
const thanksgiving = (year: number): number => onOrAfter(Weekday.Thursday, dayIn(year, 11, 22));

/** A holiday on a weekend is kept on the nearest weekday. */
function observed(day: number): number {
  if (weekdayOf(day) === Weekday.Saturday) return day - 1;
  return weekdayOf(day) === Weekday.Sunday ? day + 1 : day;
}

/** Western Easter: the Sunday after the paschal full moon, which Gauss's rule puts 0 to 28 days after 21 March. */
function easter(year: number): number {
  const golden = year % 19;
  const century = Math.floor(year / 100);
  const drift = 15 + century - Math.floor(century / 4) - Math.floor((13 + 8 * century) / 25);
  const moon = (19 * golden + drift) % 30;
  const fullMoon = dayIn(year, 3, 21) + (moon === 29 || (moon === 28 && golden > 10) ? moon - 1 : moon);
  return onOrAfter(Weekday.Sunday, fullMoon + 1);
}

const holidaysOf = memoise((year: number): ReadonlyMap<number, string> => {
  const mondayFrom = (month: number, day: number): number =>
    onOrAfter(Weekday.Monday, dayIn(year, month, day));
  const holidays = new Map([
    // Moved back from a Saturday it lands in the year before, where it is not kept.
    [observed(dayIn(year, 1, 1)), "New Year's Day"],
    [mondayFrom(2, 15), "Presidents' Day"],
    [easter(year) - 2, 'Good Friday'],
    [mondayFrom(5, 25), 'Memorial Day'],
    [observed(dayIn(year, 7, 4)), 'Independence Day'],
    [mondayFrom(9, 1), 'Labor Day'],
    [thanksgiving(year), 'Thanksgiving'],
    [observed(dayIn(year, 12, 25)), 'Christmas'],
  ]);
  if (year >= 1998) holidays.set(mondayFrom(1, 15), 'Martin Luther King Jr. Day');
  if (year >= 2022) holidays.set(observed(dayIn(year, 6, 19)), 'Juneteenth');
  return holidays;
});

/** For a day that has a session. A Friday 3 July or 24 December has none, being the observed holiday. */
function closingHour(day: number): number {
  const year = yearOf(day);
  const july4 = dayIn(year, 7, 4);
  const besideJuly4 = year < 2013 && weekdayOf(july4) === Weekday.Thursday ? july4 + 1 : july4 - 1;
  const isEarly =
    (day === besideJuly4 && year >= 1995) ||
    (day === thanksgiving(year) + 1 && year >= 1992) ||
    day === dayIn(year, 12, 24) ||
    ONE_OFF_EARLY_CLOSES.includes(dateOfDay(day));
  if (!isEarly) return 16;
  return year < 1993 ? 14 : 13;
}

/** The New York Stock Exchange: 09:30 to 16:00 on weekdays, or to 13:00 beside some holidays. */
export const nyse: Schedule = {
  zone: ZONE,
  mostBars: 78,
  covers: { from: '1990-01-01', to: `${LAST_YEAR}-12-31` },
  closureOn(day) {
    if (weekdayOf(day) === Weekday.Saturday) return 'a Saturday';
    if (weekdayOf(day) === Weekday.Sunday) return 'a Sunday';
    return holidaysOf(yearOf(day)).get(day) ?? ONE_OFF_CLOSURES.get(dateOfDay(day));
  },
  hoursOn(day) {
    const at = (hours: number): number => zoneClock(ZONE).toInstant(day * DAY_MS + hours * HOUR_MS);
    return { open: at(9.5), close: at(closingHour(day)) };
  },
};
