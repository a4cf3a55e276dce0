import { createCalendar, dividendFault, formatTime } from '@bellwether/market';
import { needData } from '@bellwether/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseEvent, readEvents } from '../src/index.js';

const calendar = createCalendar('nyse');
const HEADER = 'symbol,kind,time,value';
const read = (lines, options = {}) => readEvents({ text: lines.join('\n') }, { calendar, ...options });
const at = (kind, time, value?) => formatTime(parseEvent({ kind, time, value }, calendar).time);

const EVENTS = [
  { symbol: 'XYZ', kind: 'earnings', time: Date.parse('2026-01-29T21:00Z') },
  { symbol: 'XYZ', kind: 'split', time: Date.parse('2026-02-02T14:30Z'), value: 4 },
  { kind: 'cpi', time: Date.parse('2026-03-11T12:30Z') },
  { symbol: 'XYZ', kind: 'dividend', time: Date.parse('2026-03-12T13:30Z'), value: 0.26 },
  { symbol: 'XYZ', kind: 'earnings', time: Date.parse('2026-04-30T20:05Z'), value: 0.05 },
];

describe('a file of events reads the same', () => {
  test.each(
    Object.entries({
      'in our own format': [
        HEADER,
        'XYZ,dividend,2026-03-12,0.26',
        'XYZ,split,2026-02-02,4',
        'XYZ,earnings,2026-01-29 amc,',
        'XYZ,earnings,2026-04-30T16:05,0.05',
        ',cpi,2026-03-11T08:30,',
      ],
      'as typed, with no header': [
        '# mine',
        'XYZ, Dividend, 3/12/2026, $0.26',
        'XYZ, Split, Feb 2 2026, 4-for-1',
        'XYZ, Earnings, 1/29/26 AMC',
        'XYZ, EARNINGS, 4/30/2026 4:05 PM ET, 5%',
        '*, CPI, 11-Mar-2026',
      ],
      'from a German spreadsheet': [
        '\ufeffMy events;;;',
        'Ticker;Type;Date;Amount ($)',
        'XYZ;dividend;12.03.2026 00:00;0,26 $',
        'XYZ;split;02.02.2026;4:1',
        ';;;',
        'XYZ;earnings;29.01.2026 (after close);',
        'XYZ;earnings;30.04.2026 16:05;0,05',
        ';cpi;11.03.2026 08:30;',
        'Saved on Friday;;;',
      ],
      'with date and time apart, and serials': [
        'date\ttime\tevent\tsymbol\tvalue',
        '46093\t\tdiv\tXYZ\t.26',
        '02/02/2026\t\tsplit\tXYZ\t4',
        '29/01/2026\tAMC\tearnings\tXYZ\tN/A',
        '30/04/2026\t16:05\tearnings\tXYZ\t0.05',
        '11/03/2026\t8:30\tcpi\t\t',
      ],
      'as the JSON of a post': [
        JSON.stringify({ events: EVENTS.map((event) => ({ ...event, time: formatTime(event.time) })) }),
      ],
    }),
  )('%s', async (_, lines) => {
    const { events, warnings } = await read(lines);
    expect(events).toEqual(EVENTS);
    expect(warnings).toEqual([]);
  });
});

test.each([
  ['XYZ,merger,2026-03-12,', /line 3: "merger" is not a kind/],
  ['XYZ,dividend,2026-04-03,0.26', /line 3: The ex-date 2026-04-03 has no session: it is Good Friday/],
  ['XYZ,dividend,2026-03-12,', /line 3: The value is missing/],
  ['XYZ,dividend,2026-03-12,-1', /line 3: The value is "-1"/],
  ['XYZ,dividend,2026-03-12,0,26', /line 3: It has 5 cells/],
  ['XYZ,dividend,2026-03-12,"1,577"', /line 3 could mark decimals or thousands/],
  ['XYZ,dividend,03/04/2026,0.26', /line 3 could be 2026-03-04 or 2026-04-03/],
  ['XYZ,dividend,2026-02-30,0.26', /line 3: "2026-02-30" is not a date/],
  ['XYZ;dividend;2026-03-12;0.26', /line 3/],
  ['XYZ,split,2026-03-12,1', /line 3: .*new shares for one old/],
  ['XYZ,earnings,2026-03-12,', /line 3: .*bmo/],
  ['XYZ,earnings,2026-03-12 00:00:00,', /line 3: .*bmo/],
  ['XYZ,earnings,2026-03-12 4:05,', /line 3: .*AM or PM/],
  ['XYZ,earnings,2026-03-12 amc,5', /line 3: .*5% is 0.05/],
])('%s is refused by its line', async (row, message) => {
  const closures = {
    calendar: createCalendar('nyse', { closures: row.includes('03/04') ? ['2026-03-04'] : [] }),
  };
  await expect(
    read([HEADER, ',fed,2026-03-18T14:00,', row], { symbols: ['XYZ'], ...closures }),
  ).rejects.toThrow(message);
});

test('news on a day without a session falls in the night before the next', () => {
  expect(at('jobs', '2026-04-03T08:30')).toBe('2026-04-03T12:30:00Z');
  expect(at('earnings', '2026-04-03 amc')).toBe('2026-04-06T13:30:00Z');
  expect(at('earnings', '2026-11-27 amc')).toBe('2026-11-27T18:00:00Z');
});

test('an ex-date keeps its date, whatever midnight it is written as', () => {
  for (const time of [
    '2026-03-12T00:00:00Z',
    '2026-03-12 00:00:00-04:00',
    '2026-03-12T04:00:00Z',
    '1773273600',
  ]) {
    expect(at('dividend', time, 0.26)).toBe('2026-03-12T13:30:00Z');
  }
});

test('an event written in UTC is the same event again', () => {
  const forms = fc.constantFrom(
    ['dividend', ''],
    ['split', ''],
    ['earnings', ' bmo'],
    ['earnings', ' amc'],
    ['news', 'T20:00'],
  );
  fc.assert(
    fc.property(
      fc.constantFrom('nyse', 'crypto'),
      fc.integer({ min: 19_000, max: 21_000 }),
      forms,
      (market, day, [kind, clock]) => {
        const calendar = createCalendar(market);
        const { date } = calendar.nextSession(day * 86_400_000);
        const event = parseEvent({ symbol: 'XYZ', kind, time: date + clock, value: 0.125 }, calendar);
        expect(parseEvent({ ...event, time: formatTime(event.time) }, calendar)).toEqual(event);
      },
    ),
    { seed: 1 },
  );
});

test("other symbols' events are left out, and their faults only warned of", async () => {
  const { events, places, warnings } = await read(
    [
      HEADER,
      '7203,dividend,2026-07-03,45',
      'ABC,split,2026-03-12,2',
      'brk-b,earnings,2026-05-02,',
      ',fed,2026-03-18,',
    ],
    { symbols: ['BRK.B'] },
  );
  expect(events.map((event) => [event.symbol, formatTime(event.time), places.get(event)])).toEqual([
    [undefined, '2026-03-18T18:00:00Z', 'line 5'],
    ['BRK.B', '2026-05-04T13:30:00Z', 'line 4'],
  ]);
  expect(warnings).toEqual([expect.stringMatching(/1 bad event of other symbols.*line 2/)]);
});

test('one report written twice counts once', async () => {
  const { events, warnings } = await read([
    HEADER,
    'XYZ,earnings,2026-04-30 amc,',
    'XYZ,earnings,2026-04-30T16:05,0.05',
  ]);
  expect(events).toEqual([EVENTS[4]]);
  expect(warnings).toEqual([expect.stringMatching(/replace an earlier one.*line 3/)]);
});

test('a dividend is held against the last close before its ex-date', () => {
  const { time } = EVENTS[3];
  const bars = [
    { time: time - 86_400_000, close: 0.25 },
    { time, close: 50 },
  ];
  expect(dividendFault(EVENTS[3], bars)).toMatch(/0.26 is not below the spot price, 0.25/);
  expect(dividendFault({ ...EVENTS[3], value: 0.2 }, bars)).toBeUndefined();
  expect(dividendFault(EVENTS[3], bars.slice(1))).toBeUndefined();
});

test('five years of real events read whole', async (context) => {
  const { events, notes, warnings } = await readEvents(needData(context, 'events.csv'), { calendar });
  expect([events.length, notes, warnings]).toEqual([296, [], []]);
});
