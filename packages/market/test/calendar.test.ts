import { InputError } from '@bellwether/core-math';
import fc from 'fast-check';
import { DateTime } from 'luxon';
import { describe, expect, test } from 'vitest';
import { zoneClock } from '../src/calendar/zone.js';
import { BAR_MS, createCalendar, formatTime, parseExpiry, parseTime } from '../src/index.js';

const nyse = createCalendar('nyse');
const crypto = createCalendar('crypto');
const at = Date.parse;

function datesOf(year) {
  const days = Array.from({ length: 366 }, (_, day) => formatTime(Date.UTC(year, 0, day + 1)).slice(0, 10));
  return days.filter((date) => date.startsWith(String(year)));
}

describe('the NYSE calendar', () => {
  // From the session tables of exchange_calendars and QuantConnect Lean.
  test.each([
    [2021, '01-01 01-18 02-15 04-02 05-31 07-05 09-06 11-25 12-24', '11-26', 252, 19620],
    [
      2025,
      '01-01 01-09 01-20 02-17 04-18 05-26 06-19 07-04 09-01 11-27 12-25',
      '07-03 11-28 12-24',
      250,
      19392,
    ],
    [2026, '01-01 01-19 02-16 04-03 05-25 06-19 07-03 09-07 11-26 12-25', '11-27 12-24', 251, 19506],
    [2027, '01-01 01-18 02-15 03-26 05-31 06-18 07-05 09-06 11-25 12-24', '11-26', 251, 19542],
  ])('gives the holidays and early closes of %i', (year, closed, early, sessionCount, barCount) => {
    const sessions = datesOf(year).flatMap((date) => nyse.sessionOn(date) ?? []);
    const bars = (session) => (session.close - session.open) / BAR_MS;
    const holidays = datesOf(year).filter((date) => !/^a S/.test(nyse.closureOn(date) ?? 'a S'));
    const short = sessions.filter((session) => bars(session) === 42);

    expect(holidays.map((date) => date.slice(5)).join(' ')).toBe(closed);
    expect(short.map(({ date }) => date.slice(5)).join(' ')).toBe(early);
    expect(sessions).toHaveLength(sessionCount);
    expect(sessions.reduce((sum, session) => sum + bars(session), 0)).toBe(barCount);
  });

  test.each([
    '2000-04-21',
    '2008-03-21',
    '2011-04-22',
    '2019-04-19',
    '2038-04-23',
    '2049-04-16',
    '2076-04-17',
  ])('knows that %s is Good Friday', (date) => expect(nyse.closureOn(date)).toBe('Good Friday'));

  test.each([
    ['2002-07-03', '20:00'],
    ['2002-07-05', '17:00'],
    ['2003-12-26', '18:00'],
    ['2013-07-03', '17:00'],
    ['2013-07-05', '20:00'],
    ['2024-03-08', '21:00'],
    ['2024-03-11', '20:00'],
  ])('closes %s at %s UTC', (date, close) =>
    expect(nyse.sessionOn(date)?.close).toBe(at(`${date}T${close}Z`)),
  );

  // The days of the 1990s that today's rules get wrong, from exchange_calendars.
  test('knows the 1990s', () => {
    const dates = Array.from({ length: 10 }, (_, i) => datesOf(1990 + i)).flat();
    const closingAfter = (hours) =>
      dates.filter((date) => {
        const session = nyse.sessionOn(date);
        return session && session.close - session.open === hours * 3_600_000;
      });
    expect(nyse.closureOn('1994-04-27')).toMatch('Nixon');
    expect(closingAfter(4.5)).toEqual(['1990-12-24', '1991-12-24', '1992-11-27', '1992-12-24']);
    expect(closingAfter(3.5)).toEqual(expect.arrayContaining(['1993-11-26', '1997-12-26', '1999-12-31']));
    expect(closingAfter(6.5)).toEqual(
      expect.arrayContaining(['1990-07-03', '1990-11-23', '1991-07-05', '1991-11-29']),
    );
  });

  test('takes added closures, and refuses one that is not a date', () => {
    const calendar = createCalendar('nyse', { closures: ['2026-03-11'] });
    expect(calendar.nextSession(at('2026-03-10T20:00Z')).date).toBe('2026-03-12');
    expect(() => createCalendar('nyse', { closures: ['2026-02-30'] })).toThrow(InputError);
  });
});

test('a crypto session ends at 08:00 UTC on its date', () => {
  expect(crypto.sessionAt(at('2026-03-14T07:55Z'))?.date).toBe('2026-03-14');
  expect(crypto.sessionAt(at('2026-03-14T08:00Z'))?.date).toBe('2026-03-15');
});

test.each([nyse, crypto])('$market sessions leave no gap and do not overlap', (calendar) => {
  const times = fc.integer({ min: at('2000-01-01') / BAR_MS, max: at('2040-01-01') / BAR_MS });
  const law = fc.property(times, (bar) => {
    const time = bar * BAR_MS;
    const previous = calendar.previousSession(time);
    const next = calendar.nextSession(time);
    expect(previous.close <= time && time < next.close).toBe(true);
    expect(calendar.nextSession(previous.close)).toBe(next);
    expect(calendar.sessionAt(time)).toBe(next.open <= time ? next : undefined);
  });
  fc.assert(law, { seed: 1 });
});

test.each(['America/New_York', 'Europe/London', 'Australia/Lord_Howe', 'Asia/Kolkata', 'UTC-3'])(
  'the cached clock of %s agrees with luxon, through every change',
  (zone) => {
    const clock = zoneClock(zone);
    for (const date of ['03-10', '03-31', '04-06', '10-05', '10-27', '11-03']) {
      for (let halfHours = 0; halfHours < 48; halfHours++) {
        const time = at(`2024-${date}`) + halfHours * 1_800_000;
        const wall = time + DateTime.fromMillis(time, { zone }).offset * 60_000;
        expect(clock.toWall(time)).toBe(wall);
        expect([clock.toInstant(wall), clock.toInstant(wall, true)]).toContain(time);
      }
    }
  },
);

describe('parseTime', () => {
  test.each([
    ['2026-03-10T11:30', '2026-03-10T15:30:00Z'],
    ['2026-01-10 11:30:15', '2026-01-10T16:30:15Z'],
    ['2026-03-10', '2026-03-10T04:00:00Z'],
    ['2026-03-10T11:30:00.000Z', '2026-03-10T11:30:00Z'],
    ['2026-03-10T11:30+05:30', '2026-03-10T06:00:00Z'],
    ['2026-03-10T11:30-0800', '2026-03-10T19:30:00Z'],
  ])('reads %s', (text, utc) => expect(formatTime(parseTime(text, nyse))).toBe(utc));

  test.each(['', 'noon', '03/10/2026', '2026-02-29', '2026-03-10T24:30', '0026-03-10'])(
    'refuses "%s"',
    (text) => expect(() => parseTime(text, nyse)).toThrow(InputError),
  );
});

describe('parseExpiry', () => {
  test('takes a date as its close, and a time as the end of a bar', () => {
    expect(parseExpiry('2026-11-27', nyse)).toBe(at('2026-11-27T18:00Z'));
    expect(parseExpiry('2026-03-14', crypto)).toBe(at('2026-03-14T08:00Z'));
    expect(parseExpiry('2026-03-13T16:00', nyse)).toBe(at('2026-03-13T20:00Z'));
  });

  test.each([
    ['2025-01-09', /President Carter.*2025-01-08 and 2025-01-10/],
    ['2026-03-14T12:00', /a Saturday.*2026-03-13 and 2026-03-16/],
    ['2026-03-13T09:30', /outside market hours/],
    ['2026-03-13T12:02', /next one is 2026-03-13T16:05:00Z/],
  ])('refuses %s', (text, message) => expect(() => parseExpiry(text, nyse)).toThrow(message));
});
