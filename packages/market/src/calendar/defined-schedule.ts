import { DAY_MS, dateOfDay, WEEKDAY_NAMES, weekdayOf } from './days.js';
import type { CalendarDefinition } from './definition.js';
import { barsIn, bellsOf } from './hours.js';
import type { Schedule } from './schedule.js';
import { zoneClock } from './zone.js';

/** The rules that a calendar's file states. Outside the dates that it covers, every weekday trades. */
export function definedSchedule({
  zone,
  covers,
  weekdays = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri'],
  hours,
  hoursFrom = {},
  specialDays = {},
  holidays = {},
}: CalendarDefinition): Schedule {
  const clock = zoneClock(zone);
  const changes = Object.keys(hoursFrom).sort();
  function hoursOf(date: string): readonly string[] {
    if (date in specialDays) return specialDays[date];
    const change = changes.findLast((from) => from <= date);
    return change ? hoursFrom[change] : hours;
  }

  return {
    zone,
    covers,
    mostBars: Math.max(...[hours, ...Object.values(hoursFrom), ...Object.values(specialDays)].map(barsIn)),
    closureOn(day) {
      const date = dateOfDay(day);
      const weekday = WEEKDAY_NAMES[weekdayOf(day)];
      if (date in specialDays) return undefined;
      return weekdays.includes(weekday.slice(0, 3)) ? holidays[date] : `a ${weekday}`;
    },
    hoursOn(day) {
      const bells = bellsOf(hoursOf(dateOfDay(day))).map((bell) => clock.toInstant(day * DAY_MS + bell));
      const breaks = Array.from({ length: bells.length / 2 - 1 }, (_, i) => ({
        start: bells[2 * i + 1],
        end: bells[2 * i + 2],
      }));
      return { open: bells[0], close: bells[bells.length - 1], ...(breaks.length > 0 && { breaks }) };
    },
  };
}
