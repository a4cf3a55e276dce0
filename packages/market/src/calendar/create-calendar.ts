import { InputError, memoise } from '@bellwether/core-math';
import { excerpt } from '../text.js';
import type { Calendar, Session } from './calendar.js';
import { DAY_MS, dateOfDay, dayOfDate } from './days.js';
import { type MarketName, type MarketSpec, scheduleOf } from './markets.js';
import { breakAt } from './session.js';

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
export function createCalendar<Name extends MarketName>(
  market: Name,
  options?: CalendarOptions,
): Calendar<Name>;
export function createCalendar(market: MarketSpec, options?: CalendarOptions): Calendar;
export function createCalendar(market: MarketSpec, { closures = [] }: CalendarOptions = {}): Calendar {
  const schedule = scheduleOf(market);
  const added = new Set(closures.map(requireDay));

  const closureOn = (day: number): string | undefined =>
    schedule.closureOn(day) ?? (added.has(day) ? 'a closure added to the calendar' : undefined);
  const sessionOn = memoise((day: number): Session | undefined =>
    closureOn(day) ? undefined : { date: dateOfDay(day), ...schedule.hoursOn(day) },
  );

  /** The sessions that overlap a day of UTC. Whatever the zone, they are dated within two days of it. */
  const sessionsOver = memoise((day: number): Session[] =>
    [-1, 0, 1, 2]
      .flatMap((shift) => sessionOn(day + shift) ?? [])
      .filter(({ open, close }) => open < (day + 1) * DAY_MS && close > day * DAY_MS),
  );

  function search(time: number, step: 1 | -1, accepts: (session: Session) => boolean): Session {
    for (let day = Math.floor(time / DAY_MS) - step; ; day += step) {
      const session = sessionOn(day);
      if (session && accepts(session)) return session;
    }
  }

  return {
    market: typeof market === 'string' ? market : market.name,
    zone: schedule.zone,
    covers: schedule.covers,
    source: JSON.stringify([market, [...added].sort((a, b) => a - b)]),
    sessionOn: (date) => sessionOn(requireDay(date)),
    closureOn: (date) => closureOn(requireDay(date)),
    sessionAt(time) {
      for (const session of sessionsOver(Math.floor(time / DAY_MS))) {
        if (session.open <= time && time < session.close) return breakAt(session, time) ? undefined : session;
      }
      return undefined;
    },
    nextSession: (time) => search(time, 1, ({ close }) => close > time),
    previousSession: (time) => search(time, -1, ({ close }) => close <= time),
  };
}
