import { createCalendar, formatTime } from '@bellwether/market';
import { needData } from '@bellwether/testing';
import { describe, expect, test } from 'vitest';
import { readBars } from '../../src/index.js';
import { HEADER, invent, local, NEW_YORK, nyse, ohlc, ohlcv, read, table } from './market.js';

const dates = Array.from({ length: 24 }, (_, day) =>
  formatTime(Date.UTC(2026, 2, 23 + day)).slice(0, 10),
).filter((date) => nyse.sessionOn(date));
const bars = invent({ dates });
const written = (timeOf, some = bars) =>
  table(HEADER, some, (bar, row) => [timeOf(bar.time, row), ...ohlcv(bar)]);

describe('day and month swapped up to the 12th', () => {
  const swap = (time) => local(time, +local(time, 'd') <= 12 ? 'dd/MM/yyyy HH:mm' : 'MM/dd/yyyy HH:mm');

  test.each([
    ['oldest first', written(swap)],
    ['newest first', written(swap, bars.toReversed())],
    [
      'on one day only',
      written((time) => (local(time, 'd') === '2' ? swap(time) : local(time, 'MM/dd/yyyy HH:mm'))),
    ],
  ])('are put back, %s', async (_, text) => {
    const file = await read(text);
    expect(file.bars).toEqual(bars);
    expect(file.warnings).toEqual([expect.stringMatching(/Day and month were swapped/)]);
  });

  test('are refused once the rows are sorted', async () => {
    const sorted = bars.toSorted((a, b) => swap(a.time).localeCompare(swap(b.time)));
    await expect(read(written(swap, sorted))).rejects.toThrow(
      /swapped.*line 2 has 2026-01-04, where 2026-04-01 fits/,
    );
  });

  test('are not seen in months that were joined in the wrong order', async () => {
    const file = await read(
      written((time) => local(time), [...bars.slice(78 * 7), ...bars.slice(0, 78 * 7)]),
    );
    expect([file.bars, file.warnings]).toEqual([bars, []]);
  });
});

describe('serial times', () => {
  const serial = (time) => Date.parse(`${local(time)}Z`) / 86_400_000 + 25_569;
  const cut = (decimals) => (time) =>
    (Math.floor(serial(time) * 10 ** decimals + 1e-4) / 10 ** decimals).toFixed(decimals);

  test.each([
    ['rounded to four decimals', (time) => serial(time).toFixed(4)],
    ['cut to four', cut(4)],
    ['cut to five', cut(5)],
    ['cut on a few rows only', (time, row) => (row < 30 ? cut(4)(time) : local(time))],
  ])('%s give the clean bars', async (_, timeOf) => {
    expect((await read(written(timeOf))).bars).toEqual(bars);
    const minutes = invent({ stepMs: 60_000 });
    expect((await read(written(timeOf, minutes))).bars).toEqual(
      (await read(written((time) => local(time), minutes))).bars,
    );
  });

  test.each([3, 2])('with %i decimals are refused', async (decimals) => {
    await expect(read(written(cut(decimals)))).rejects.toThrow(/too few decimals/);
  });
});

test.each([
  [0, '2032-03'],
  [300, '2032-03'],
  [300, '2025-03'],
  [300, '2026-04'],
  [bars.length - 1, '2027-04'],
])('row %i, dated in %s, is dropped by its line', async (typo, month) => {
  const file = await read(
    written((time, row) => (row === typo ? month + formatTime(time).slice(7) : formatTime(time))),
  );
  expect(file.bars).toEqual(bars.toSpliced(typo, 1));
  expect(file.warnings).toEqual([expect.stringContaining(`mistyped (line ${typo + 2})`)]);
});

describe('twelve-hour times with no AM or PM', () => {
  const twelve = (time) => local(time, 'yyyy-MM-dd hh:mm');
  test.each([
    ['in order', bars],
    ['newest first', bars.toReversed()],
    ['sorted as text', bars.toSorted((a, b) => twelve(a.time).localeCompare(twelve(b.time)))],
    ['with extended hours', invent({ extended: true })],
  ])('are refused, %s', async (_, some) => {
    for (const timezone of [undefined, NEW_YORK]) {
      await expect(read(written(twelve, some), { timezone })).rejects.toThrow(
        /twelve-hour clock with no AM or PM/,
      );
    }
  });

  test("are not seen in California's 01:00 to 12:55", async () => {
    const mornings = invent({ extended: true }).filter(({ time }) => local(time, 'HH') < '16');
    const file = await read(written((time) => local(time, undefined, 'America/Los_Angeles'), mornings));
    expect(file.bars).toHaveLength(156);
  });
});

test.each([
  '1979-03-12 10:00',
  '2200-03-12T14:00:00Z',
  '3/12/1979 10:00',
  '12.03.2200 10:00',
  '19790312 100000',
  '290095200',
])('a row dated %s is told the range of years', async (time) => {
  await expect(read(written(() => time, bars.slice(0, 3)))).rejects.toThrow('outside the years 1980 to 2199');
  await expect(read(written((at, row) => (row === 5 ? time : formatTime(at))))).rejects.toThrow(
    /line 7: .* outside the years 1980 to 2199/,
  );
});

test('one symbol in two Unicode normal forms is one symbol', async () => {
  const text = table(`symbol,${HEADER}`, bars, (bar, row) => [
    'NESTLÉ'.normalize(row % 2 ? 'NFC' : 'NFD'),
    formatTime(bar.time),
    ...ohlcv(bar),
  ]);
  expect(await read(text)).toMatchObject({ symbol: 'NESTL\u00c9', bars });
});

test.each([
  ['no volume column', 'time,open,high,low,close', []],
  ['no header either', '', []],
  ['volumes of 0', HEADER, [0]],
  ['volumes of -1', HEADER, [-1]],
  ['empty volumes', HEADER, ['']],
])('an index with %s is read, with a note', async (_, header, volume) => {
  const file = await read(
    table(header, bars, (bar) => [local(bar.time, undefined, 'America/Chicago'), ...ohlc(bar), ...volume]),
  );
  expect(file.bars).toEqual(bars.map((bar) => ({ ...bar, volume: 0 })));
  expect([file.notes.join(), file.warnings]).toEqual([expect.stringContaining('no volume'), []]);
});

describe('on other exchanges', () => {
  test('an auction at the lunch break or the close ends the bar before it', async () => {
    const rows = [
      '09:00,10,10,10,10,1',
      '11:25,10,11,9,10,5',
      '11:30,12,12,12,12,7',
      '11:35,,,,,',
      '12:30,12,13,11,12,5',
      '15:25,,,,,',
      '15:30,14,14,14,14,9',
    ];
    const text = [
      'Date,O,H,L,C,V',
      ...['02', '03'].flatMap((day) => rows.map((row) => `2026-03-${day} ${row}`)),
    ].join('\n');
    const file = await read(text, { calendar: createCalendar('jpx'), timezone: 'Asia/Tokyo' });
    expect(
      file.bars.slice(1, 4).map((bar) => [local(bar.time, 'HH:mm', 'Asia/Tokyo'), ...ohlcv(bar)]),
    ).toEqual([
      ['11:25', 10, 12, 9, 12, 12],
      ['12:30', 12, 13, 11, 12, 5],
      ['15:25', 14, 14, 14, 14, 9],
    ]);
    expect(file.warnings).toEqual([]);
  });

  test.for([
    ['tokyo_7203_5m.csv', 'jpx', 83],
    ['nse_RELIANCE_5m.csv', 'nse', 69],
  ])('%s reads with no flag but the market', async ([name, market, sessions], context) => {
    const calendar = createCalendar(market);
    const file = await readBars(needData(context, `markets/${name}`), { calendar });
    expect([new Set(file.bars.map(({ time }) => calendar.sessionAt(time))).size, file.warnings]).toEqual([
      sessions,
      [],
    ]);
  });
});
