import { InputError } from '@bellwether/core-math';
import { excerpt } from '../excerpt.js';
import { memoise } from '../memoise.js';
import type { Calendar, Market, Session } from './calendar.js';
import { crypto } from './crypto.js';
import { DAY_MS, dateOfDay, dayOfDate } from './days.js';
import { nyse } from './nyse.js';
import type { Schedule } from './schedule.js';

const SCHEDULES = new Map<string, Schedule>(Object.entries({ nyse, crypto }));

export interface CalendarOptions {
  /** Further dates without a session, as YYYY-MM-DD: closures announced after this release. */
  readonly closures?: readonly string[];
}

function requireDay(date: string): number {
  const day = dayOfDate(date);
  if (Number.isNaN(day)) throw new InputError(`${excerpt(date)} is not a date. Write it as 2026-03-13.`);
  return day;
}

/** A market's sessions. Each is worked out once, so lookups are cheap and return the same object. */
export function createCalendar(market: Market, { closures = [] }: CalendarOptions = {}): Calendar {
  const schedule = SCHEDULES.get(market);
  if (!schedule) throw new InputError(`${excerpt(market)} is not a market. Choose nyse or crypto.`);
  const added = new Set(closures.map(requireDay));

  const closureOn = (day: number): string | undefined =>
    schedule.closureOn(day) ?? (added.has(day) ? 'a closure added to the calendar' : undefined);
  const dayAt = (time: number): number => Math.floor((time - schedule.dayStartMs) / DAY_MS);
  const sessionOn = memoise((day: number): Session | undefined =>
    closureOn(day) ? undefined : { date: dateOfDay(day), ...schedule.hoursOn(day) },
  );

  function search(time: number, step: 1 | -1, accepts: (session: Session) => boolean): Session {
    for (let day = dayAt(time); ; day += step) {
      const session = sessionOn(day);
      if (session && accepts(session)) return session;
    }
  }

  return {
    market,
    zone: schedule.zone,
    sessionOn: (date) => sessionOn(requireDay(date)),
    closureOn: (date) => closureOn(requireDay(date)),
    sessionAt(time) {
      const session = sessionOn(dayAt(time));
      return session && session.open <= time && time < session.close ? session : undefined;
    },
    nextSession: (time) => search(time, 1, ({ close }) => close > time),
    previousSession: (time) => search(time, -1, ({ close }) => close <= time),
  };
}
