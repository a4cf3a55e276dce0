import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createCalendar, dividendFault, formatTime } from '@bellwether/market';
import { needData, scratchFolder } from '@bellwether/testing';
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
  ['XYZ,earnings,2026-03-11 20:00:00-04:00,', /line 3: .*midnight UTC.*2026-03-12 amc/],
  ['XYZ,earnings,2026-03-12T00:00:00Z,', /line 3: .*bmo/],
  ['XYZ,earnings,2026-03-12 00:00:00-04:00,', /line 3: .*bmo/],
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
    '2026-03-11 20:00:00-04:00',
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

const brief = ({ events }) =>
  events.map(({ symbol, kind, time, value }) =>
    [symbol, kind, formatTime(time).slice(5, 16), value].filter(Boolean).join(' '),
  );
const warned = ({ diagnostics }) =>
  diagnostics.filter(({ level }) => level === 'warning').map(({ code }) => code);

const DIVIDEND = 'XYZ dividend 03-12T13:30 0.26';
const REPORT = 'XYZ earnings 01-29T21:00';

test.each(
  Object.entries({
    "yfinance's actions": [
      [
        'Date,Close,Dividends,Stock Splits',
        '1975-03-03 00:00:00-05:00,1,0.01,0.0',
        '2026-02-02 00:00:00-05:00,50,0.0,4.0',
        '2026-03-11 00:00:00-04:00,50,0.0,0.0',
        '2026-03-12 00:00:00-04:00,50,0.26,0.0',
      ],
      ['split 02-02T14:30 4', 'dividend 03-12T13:30 0.26'],
    ],
    "yfinance's reports": [
      ['Earnings Date,EPS Estimate,Reported EPS', '2026-01-29 16:00:00-05:00,1.2,1.3'],
      ['earnings 01-29T21:00'],
    ],
    'date, ticker and dividend': [['Date,Ticker,Dividend', '2026-03-12 13:30:00,XYZ,0.26'], [DIVIDEND]],
    "Nasdaq's dividends": [
      ['Symbol,Ex/EFF Date,Type,Cash Amount,Payment Date', 'XYZ,2026-03-12,Cash,$0.26,2026-04-01'],
      [DIVIDEND],
    ],
    "Nasdaq's reports": [
      [
        '{"data": {"asOf": "Thu, Jan 29, 2026", "rows": [{"symbol": "XYZ", "time": "time-after-hours", "epsForecast": "$1"}]}}',
      ],
      [REPORT],
    ],
    "Alpha Vantage's": [
      [
        'symbol,reportDate,fiscalDateEnding,estimate,currency,timeOfTheDay',
        'XYZ,2026-01-29,2025-12-31,0.8,USD,post-market',
      ],
      [REPORT],
    ],
    "Finnhub's": [
      ['{"earningsCalendar": [{"date": "2026-01-29", "epsEstimate": 1.2, "hour": "amc", "symbol": "XYZ"}]}'],
      [REPORT],
    ],
    "ORATS's dividends": [
      ['{"data": [{"ticker": "XYZ", "exDate": "2026-03-12", "divAmt": 0.26, "declaredDate": "2026-02-02"}]}'],
      [DIVIDEND],
    ],
    "ORATS's reports": [
      ['{"data": [{"ticker": "XYZ", "earnDate": "2026-01-29", "anncTod": "900"}]}'],
      ['XYZ earnings 01-29T14:00'],
    ],
    "Massive's": [
      [
        'ticker,ex_dividend_date,cash_amount,currency,distribution_type',
        'XYZ,2026-03-12,0.26,USD,recurring',
        'XYZ,2026-03-12,5,USD,special',
      ],
      [DIVIDEND, 'XYZ special-dividend 03-12T13:30 5'],
    ],
    "Alpaca's": [
      [
        '{"corporate_actions": {"forward_splits": [{"symbol": "XYZ", "ex_date": "2026-02-02", "old_rate": 2, "new_rate": 3}],',
        '"cash_dividends": [{"symbol": "XYZ", "ex_date": "2026-03-12", "rate": 5, "special": true}]}}',
      ],
      ['XYZ split 02-02T14:30 1.5', 'XYZ special-dividend 03-12T13:30 5'],
    ],
    "Yahoo's chart": [
      [
        '{"chart": {"result": [{"meta": {"symbol": "XYZ"}, "events": {"dividends": {"1": {"date": 1773322200, "amount": 0.26}}}}]}}',
      ],
      [DIVIDEND],
    ],
    'a special dividend in words': [
      [HEADER, 'XYZ,Special Dividend,2026-03-12,5'],
      ['XYZ special-dividend 03-12T13:30 5'],
    ],
  }),
)('%s is read as it comes', async (_, [lines, events]) => {
  const file = await read(lines, { symbols: ['XYZ'] });
  expect([brief(file), file.warnings]).toEqual([events, []]);
});

test("a list with no kind takes it from the file's name", async (context) => {
  const lines = ['symbol,date,time', 'XYZ,2026-01-29,amc', 'ABC,2026-01-30,'];
  const path = join(scratchFolder(context), 'earnings-2026.csv');
  writeFileSync(path, lines.join('\n'));
  const file = await readEvents(path, { calendar });
  expect([brief(file), warned(file)]).toEqual([[REPORT], ['bad-rows']]);
  await expect(readEvents(path, { calendar, symbols: ['ABC'] })).rejects.toThrow(/line 3: .*bmo/);
  await expect(read(lines)).rejects.toThrow(/no events/);
});

test.each([
  [['Symbol,Ex-Date,Amount,Currency', 'XYZ,2026-03-12,0.26,CAD'], /in CAD/],
  [['Date,Dividends', '2026-03-12,n/a'], /value is missing/],
  [['Symbol,Ex-Date,Amount,Type', 'XYZ,2026-03-12,0.05,Stock'], /"Stock" is not a kind/],
  [['Symbol,Ex-Date,Quantity,Amount', 'XYZ,2026-03-12,100,26'], /no events: it seems to be positions/],
])('%j is no cash dividend of a share', (lines, cause) => expect(read(lines)).rejects.toThrow(cause));

test.each([
  [['XYZ,earnings,2026-02-03 amc,', 'XYZ,earnings,2026-01-29 amc,'], [REPORT], ['event-clash']],
  [
    ['XYZ,earnings,2026-01-29 amc,', 'ABC,earnings,2026-01-30 amc,'],
    [REPORT, 'ABC earnings 01-30T21:00'],
    [],
  ],
  [['XYZ,dividend,2026-03-16,0.26', 'XYZ,dividend,2026-03-12,0.26'], [DIVIDEND], ['event-clash']],
  [['XYZ,dividend,2026-03-12,0.2583', 'XYZ,dividend,2026-03-12,0.26'], [DIVIDEND], ['replaced-rows']],
  [
    ['XYZ,dividend,2026-03-05,0.26', 'XYZ,dividend,2026-03-12,0.26'],
    ['XYZ dividend 03-05T14:30 0.26', DIVIDEND],
    [],
  ],
  [
    ['XYZ,earnings,2026-01-29 amc,', ',dividend,2026-03-12,0.26'],
    [REPORT, 'dividend 03-12T13:30 0.26'],
    ['event-unnamed'],
  ],
])('the rows %j are held against each other', async (rows, events, codes) => {
  const file = await read([HEADER, ...rows]);
  expect([brief(file), warned(file)]).toEqual([events, codes]);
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
