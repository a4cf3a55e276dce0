import { InputError } from '@bellwether/core-math';
import { IANAZone } from 'luxon';
import { excerpt } from '../text.js';
import { DAY_MS, dateOfDay, dayOfDate, FIRST_YEAR, LAST_YEAR, WEEKDAY_NAMES } from './days.js';
import { definedSchedule } from './defined-schedule.js';
import { bellsOf, TRADING_PERIOD } from './hours.js';
import * as z from 'zod';

/** A calendar as its file holds it. Times are in its zone, and dates are YYYY-MM-DD. */
export interface CalendarDefinition {
  readonly version: 1;
  readonly name: string;
  readonly description?: string;
  readonly zone: string;
  /** The first and last dates whose holidays are listed. */
  readonly covers: { readonly from: string; readonly to: string };
  /** The days on which a session closes, as `Mon`. Left out: Monday to Friday. */
  readonly weekdays?: readonly string[];
  /** When it trades, as `["09:00-11:30", "12:30-15:30"]`. */
  readonly hours: readonly string[];
  /** Hours that replace the earlier ones from a date on. */
  readonly hoursFrom?: Readonly<Record<string, readonly string[]>>;
  /** The hours of single dates: a short day, or a session on a weekend. */
  readonly specialDays?: Readonly<Record<string, readonly string[]>>;
  /** Dates without a session, each with its name. */
  readonly holidays?: Readonly<Record<string, string>>;
}

const NOT_A_DATE = `give a date from ${FIRST_YEAR} to ${LAST_YEAR}, as 2026-03-13`;
const date = z.string(NOT_A_DATE).refine((text) => !Number.isNaN(dayOfDate(text)), NOT_A_DATE);
const byDate = <Value>(value: z.ZodType<Value>): z.ZodType<Record<string, Value> | undefined> =>
  z
    .record(date, value, {
      error: ({ code }) => (code === 'invalid_key' ? NOT_A_DATE : 'give an object whose keys are dates'),
    })
    .optional();

const NOT_HOURS =
  'give a list such as ["09:00-11:30", "12:30-15:30"], in steps of five minutes, with 24:00 for a close at midnight';
const hours = z
  .array(z.string(NOT_HOURS).regex(TRADING_PERIOD, { error: NOT_HOURS, abort: true }), NOT_HOURS)
  .min(1, { error: NOT_HOURS, abort: true })
  .max(12, { abort: true })
  .refine((periods) => {
    const bells = bellsOf(periods);
    return bells[bells.length - 1] - bells[0] <= DAY_MS;
  }, 'give the periods in order, with a break between each two, within 24 hours');

const definitionSchema: z.ZodType<CalendarDefinition> = z.strictObject({
  version: z.literal(1, 'this release reads version 1'),
  name: z
    .string()
    .regex(/^[a-z][a-z0-9-]{0,31}$/i, 'give up to 32 letters, digits and hyphens, such as xetra'),
  description: z.string().max(1000).optional(),
  zone: z
    .string()
    .refine(
      (zone) => /^[a-z]/i.test(zone) && IANAZone.isValidZone(zone),
      'give an IANA zone, such as Europe/Berlin',
    ),
  covers: z
    .strictObject(
      { from: date, to: date },
      'give the dates whose holidays are listed, as {"from": "2026-01-01", "to": "2026-12-31"}',
    )
    .refine(({ from, to }) => from <= to, '"from" is after "to"'),
  weekdays: z
    .array(z.enum(WEEKDAY_NAMES.map((name) => name.slice(0, 3))))
    .min(1)
    .optional(),
  hours,
  hoursFrom: byDate(hours),
  specialDays: byDate(hours),
  holidays: byDate(z.string().regex(/^\P{Cc}{1,100}$/u, 'name the holiday, in up to 100 characters')),
});

/** What one field cannot show: a date that is both open and closed, or a session that runs into the next. */
function contradiction(definition: CalendarDefinition): string | undefined {
  const { hoursFrom = {}, specialDays = {}, holidays = {} } = definition;
  const both = Object.keys(specialDays).find((day) => day in holidays);
  if (both) return `${both} is both a holiday and a special day`;

  const schedule = definedSchedule(definition);
  const overlap = Object.keys({ ...hoursFrom, ...specialDays })
    .flatMap((day) => [dayOfDate(day), dayOfDate(day) + 1])
    .filter((day) => !schedule.closureOn(day - 1) && !schedule.closureOn(day))
    .find((day) => schedule.hoursOn(day).open < schedule.hoursOn(day - 1).close);
  return overlap === undefined
    ? undefined
    : `the session of ${dateOfDay(overlap)} opens before the one before it has closed`;
}

/** Checks a calendar's parsed JSON. `source` names it in a refusal. */
export function parseCalendar(json: unknown, source = 'The calendar'): CalendarDefinition {
  const { data, error } = definitionSchema.safeParse(json);
  if (error) {
    const [{ path, message }] = error.issues;
    const where = path.length > 0 ? ` at ${excerpt(path.join('.'))}` : '';
    throw new InputError(`${source} is wrong${where}: ${message.slice(0, 200)}.`);
  }
  const fault = contradiction(data);
  if (fault) throw new InputError(`${source} is wrong: ${fault}.`);
  return data;
}
