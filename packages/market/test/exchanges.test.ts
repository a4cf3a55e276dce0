import { readFileSync } from 'node:fs';
import { InputError } from '@bellwether/core-math';
import { needData } from '@bellwether/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseCalendar } from '../src/calendar/definition.js';
import {
  BAR_MS,
  barStarts,
  calendarEnding,
  coverageWarning,
  createCalendar,
  formatTime,
  mostBarsASession,
  parseExpiry,
} from '../src/index.js';

const at = Date.parse;
const jpx = createCalendar('jpx');
const nse = createCalendar('nse');
const tokyo = (time, date = '2025-02-04') => at(`${date}T${time}+09:00`);
const own = (fields) => ({
  version: 1,
  name: 'own',
  zone: 'Europe/Berlin',
  covers: { from: '2026-01-01', to: '2026-12-31' },
  hours: ['09:00-17:30'],
  ...fields,
});

describe('Tokyo', () => {
  test('breaks for lunch, and closes later from 2024-11-05', () => {
    expect(jpx.sessionOn('2025-02-04')).toEqual({
      date: '2025-02-04',
      open: tokyo('09:00'),
      close: tokyo('15:30'),
      breaks: [{ start: tokyo('11:30'), end: tokyo('12:30') }],
    });
    const bars = ['2011-11-18', '2024-11-01', '2024-11-05'].map(
      (date) => barStarts(jpx.sessionOn(date)).length,
    );
    expect(bars).toEqual([54, 60, 66]);
    expect(mostBarsASession('jpx')).toBe(66);
  });

  test('takes an expiry at the start of lunch, and none inside it', () => {
    expect(parseExpiry('2025-02-04T11:30', jpx)).toBe(tokyo('11:30'));
    expect(() => parseExpiry('2025-02-04T12:30', jpx)).toThrow(/break, from 2025-02-04T02:30:00Z/);
    expect(() => parseExpiry('2025-02-11', jpx)).toThrow(/Foundation Day.*2025-02-10 and 2025-02-12/);
  });
});

test('India trades on budget day and for an hour at Diwali', () => {
  expect(barStarts(nse.sessionOn('2025-10-21'))).toHaveLength(12);
  expect(formatTime(nse.sessionOn('2026-02-01').open)).toBe('2026-02-01T03:45:00Z');
});

test.for([
  ['tokyo_7203_5m.csv', jpx],
  ['nse_RELIANCE_5m.csv', nse],
])('the dates of %s are exactly the sessions of its calendar', ([file, calendar], context) => {
  const rows = readFileSync(needData(context, `markets/${file}`), 'utf8')
    .trim()
    .split('\n')
    .slice(1);
  const dates = [...new Set(rows.map((row) => row.slice(0, 10)))];
  let session = calendar.sessionOn(dates[0]);
  const following = dates.slice(1).map(() => (session = calendar.nextSession(session.close)).date);
  expect(following).toEqual(dates.slice(1));
});

test.each([
  ['jpx', 'jpx'],
  ['nse', 'nse'],
  ['far east', own({ zone: 'Pacific/Kiritimati', hours: ['00:00-04:00', '05:00-09:00'] })],
  ['far west', own({ zone: 'Pacific/Pago_Pago', hours: ['14:00-24:00'] })],
  ['overnight', own({ zone: 'America/Chicago', hours: ['17:00-08:00', '08:30-16:00'] })],
  ['all day, far east', own({ zone: 'Pacific/Auckland', hours: ['01:00-01:00'] })],
])('every look-up agrees with the list of bars: %s', (_, market) => {
  const calendar = createCalendar(market);
  const law = fc.property(
    fc.integer({ min: at('2024-01-01') / BAR_MS, max: at('2027-01-01') / BAR_MS }),
    (bar) => {
      const time = bar * BAR_MS;
      const previous = calendar.previousSession(time);
      const next = calendar.nextSession(time);
      expect(previous.close <= time && time < next.close).toBe(true);
      expect(calendar.nextSession(previous.close)).toBe(next);
      expect(calendar.previousSession(next.open)).toBe(previous);
      expect(calendar.sessionAt(time)).toBe(barStarts(next).includes(time) ? next : undefined);
    },
  );
  fc.assert(law, { seed: 1, numRuns: 300 });
});

test('an overnight session is dated by its close', () => {
  const calendar = createCalendar(own({ zone: 'America/Chicago', hours: ['17:00-16:00'] }));
  expect(calendar.sessionOn('2026-03-16').open).toBe(at('2026-03-15T17:00-05:00'));
});

test('warns of dates whose holidays are unknown', () => {
  const close = (date) => nse.sessionOn(date).close;
  expect(coverageWarning(nse, [close('2019-01-01'), close('2026-12-31')])).toBeUndefined();
  expect(coverageWarning(nse, [close('2027-01-28'), close('2026-12-31')])).toMatch(
    /up to 2026-12-31.*2027-01-28/,
  );
  expect(coverageWarning(createCalendar('nyse'), [at('1989-06-01T15:00Z')])).toMatch('from 1990-01-01');
  expect(coverageWarning(createCalendar('crypto'), [at('2150-01-01')])).toBeUndefined();
});

describe("a user's calendar", () => {
  test.each([
    [{ version: 2 }, /version 1/],
    [{ zone: 'Berlin' }, /zone.*IANA/],
    [{ covers: undefined }, /covers/],
    [{ holiday: {} }, /holiday/],
    [{ weekdays: [] }, /weekdays/],
    [{ hours: ['09:02-17:30'] }, /five minutes/],
    [{ hours: ['12:30-15:00', '09:00-13:00'] }, /in order/],
    [{ hours: ['09:00-12:00', '11:00-15:00'] }, /in order/],
    [{ holidays: ['2026-05-01'] }, /keys are dates/],
    [{ holidays: { '2026-02-30': 'x' } }, /2026-02-30.*give a date/],
    [{ holidays: { '2026-05-01': 'x' }, specialDays: { '2026-05-01': ['09:00-10:00'] } }, /both/],
    [{ specialDays: { '2026-05-05': ['16:00-09:00'] } }, /2026-05-05 opens before/],
  ])('is refused with %j', (fields, message) => {
    expect(() => parseCalendar(own(fields))).toThrow(InputError);
    expect(() => createCalendar(own(fields))).toThrow(message);
  });
});

test('a calendar warns in its last 30 days, and names the remedy', () => {
  const ending = (date) => calendarEnding(nse, nse.sessionOn(date).close);
  expect(ending('2026-12-01')).toEqual([]);
  for (const date of ['2026-12-02', '2026-12-31'])
    expect(ending(date)).toMatchObject([{ code: 'calendar-ending', remedies: [{ option: 'calendar' }] }]);
  expect(ending('2027-01-04')).toEqual([]);
  expect(calendarEnding(createCalendar('crypto'), Date.UTC(2026, 11, 30))).toEqual([]);
});
