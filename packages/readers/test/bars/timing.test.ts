import { BAR_MS, formatTime } from '@bellwether/market';
import { describe, expect, test } from 'vitest';
import {
  crypto,
  HEADER,
  invent,
  local,
  NEW_YORK,
  ohlcv,
  ownFormat,
  read,
  refusalOf,
  spelt,
  table,
} from './market.js';

const MINUTE_MS = 60_000;
const later = (bars, ms) => bars.map((bar) => ({ ...bar, time: bar.time + ms }));
const naive = (bars, zone = NEW_YORK, format = 'yyyy-MM-dd HH:mm') =>
  table(HEADER, bars, (bar) => [local(bar.time, format, zone), ...ohlcv(bar)]);
const epochs = (bars) => table(HEADER, bars, (bar) => [bar.time, ...ohlcv(bar)]);
const flat = (from, count, stepMs = BAR_MS) =>
  Array.from({ length: count }, (_, row) => ({
    time: Date.parse(from) + row * stepMs,
    open: 10,
    high: 11,
    low: 9,
    close: 10,
    volume: 100,
  }));

// New York changes its clocks between the first two, and Europe between the last two.
const ACROSS_CHANGES = ['2026-03-06', '2026-03-09', '2026-03-27', '2026-03-30'];

describe('the zone', () => {
  const extended = invent({ dates: ACROSS_CHANGES, extended: true });

  test.each([NEW_YORK, 'UTC', 'America/Los_Angeles', 'Europe/Berlin', 'Asia/Kolkata', 'UTC+9', 'UTC-5'])(
    'is found and named for %s, with 78 bars a day across daylight saving',
    async (zone) => {
      const { bars, notes } = await read(naive(extended, zone));
      expect(bars).toHaveLength(4 * 78);
      expect(bars).toEqual((await read(ownFormat(extended))).bars);
      expect(notes.join()).toContain(`in ${zone},`);
    },
  );

  test('is found from the hours alone when volume is flat', async () => {
    const day = flat('2026-03-12T13:30Z', 78);
    expect((await read(naive(day, 'America/Chicago'))).bars).toEqual(day);
    expect((await read(naive(day.slice(0, 3)))).bars).toEqual(day.slice(0, 3));
  });

  test('is asked for, with its likely value, when only an open or a close shows it', async () => {
    expect(await refusalOf(read(naive(invent().slice(0, 20), 'UTC')))).toMatch(/line 2 .* {timezone=UTC}/);
    expect(await refusalOf(read(naive(invent().slice(8, 20))))).toMatch(/{timezone=America\/New_York}/);
    expect(await refusalOf(read(naive(flat('2026-03-12', 600), 'UTC'), { calendar: crypto }))).toMatch(
      /{timezone=UTC}/,
    );
  });

  test('may be named in the header or the title', async () => {
    const midday = invent().slice(8, 20);
    expect((await read(naive(midday, 'UTC').replace('time', 'Time (UTC)'))).bars).toEqual(midday);
    expect((await read(`Time zone: Asia/Tokyo\n${naive(midday, 'Asia/Tokyo')}`)).bars).toEqual(midday);
  });

  test('that the data contradicts is refused from a header, and obeyed with a warning from a flag', async () => {
    const text = naive(extended, 'UTC');
    expect(await refusalOf(read(text.replace('time', 'time_et')))).toMatch(/UTC is right. {timezone=UTC}/);
    const { bars, diagnostics } = await read(text, { timezone: NEW_YORK });
    expect(bars[0].time).toBe(Date.parse('2026-03-06T14:30Z'));
    expect(diagnostics.map(spelt).join()).toMatch(/UTC is right. {timezone=UTC}/);
  });

  test('that changes partway is refused', async () => {
    const most = invent({ dates: ACROSS_CHANGES });
    const last = invent({ dates: ['2026-04-01'] });
    await expect(read(`${naive(most)}\n${naive(last, 'UTC')}`)).rejects.toThrow(/2026-04-01.*one zone/);
  });

  test('of local times passed off as epochs is asked for', async () => {
    const text = epochs(later(invent(), -4 * 60 * MINUTE_MS));
    expect(await refusalOf(read(text))).toMatch(/probably local times.*{timezone=America\/New_York}/);
    expect((await read(text, { timezone: NEW_YORK })).bars).toEqual(invent());
    expect((await read(text, { timezone: 'UTC' })).bars[0].time).toBe(Date.parse('2026-03-12T13:30Z'));
  });

  test('of true epochs is not moved by a given zone', async () => {
    expect((await read(epochs(invent()), { timezone: 'America/Los_Angeles' })).bars).toEqual(invent());
  });

  test('tells the two passes of a repeated hour apart by their order', async () => {
    const night = flat('2026-11-01T04:00Z', 48);
    for (const rows of [night, night.toReversed()]) {
      expect((await read(naive(rows), { calendar: crypto, timezone: NEW_YORK })).bars).toEqual(night);
    }
  });

  test('must exist', async () => {
    await expect(read('', { timezone: 'Mars/Olympus' })).rejects.toThrow(/not a time zone/);
  });
});

describe('the stamp', () => {
  test.each([
    [BAR_MS, false],
    [BAR_MS, true],
    [MINUTE_MS, false],
    [MINUTE_MS, true],
  ])('is found for rows of %i ms, extended hours %s', async (stepMs, extended) => {
    const rows = invent({ stepMs, extended });
    const start = await read(epochs(rows));
    const end = await read(epochs(later(rows, stepMs)));
    expect(start.bars).toHaveLength(156);
    expect(end.bars).toEqual(start.bars);
    expect(end.notes.join()).toMatch(/as the end of its bar/);
  });

  test('is asked for when the rows only hint at the end', async () => {
    const text = epochs(later(invent().slice(0, 20), BAR_MS));
    expect(await refusalOf(read(text))).toMatch(/end is likelier. {stamp=end}/);
    expect((await read(text, { stamp: 'end' })).bars).toEqual(invent().slice(0, 20));
    expect(await refusalOf(read(epochs(flat('2026-03-12T00:05Z', 288)), { calendar: crypto }))).toMatch(
      /{stamp=end}/,
    );
  });
});

describe('our own format', () => {
  test('reads the same however many later rows are cut off', async () => {
    const bars = invent()
      .slice(1)
      .filter((_, row) => row !== 1);
    for (let count = 1; count <= bars.length; count += count < 6 ? 1 : 7) {
      expect(await read(ownFormat(bars.slice(0, count)))).toMatchObject({
        bars: bars.slice(0, count),
        notes: [],
        warnings: [],
      });
    }
  });

  test('is taken at its word, with a warning if the data disagrees', async () => {
    const { bars, diagnostics } = await read(ownFormat(later(invent(), BAR_MS)));
    expect(formatTime(bars[0].time)).toBe('2026-03-12T13:35:00Z');
    expect(diagnostics.map(spelt).join()).toMatch(/{stamp=end}/);
  });
});

describe('the order of day and month', () => {
  test.each(['MM/dd/yyyy HH:mm', 'dd/MM/yyyy HH:mm'])(
    'is found for %s from days in a row',
    async (format) => {
      const bars = invent({ dates: ['2026-02-03', '2026-02-04'] });
      expect((await read(naive(bars, NEW_YORK, format))).bars).toEqual(bars);
    },
  );

  test('is asked for when both readings are sessions', async () => {
    const bars = invent({ dates: ['2026-02-03'] });
    const text = naive(bars, NEW_YORK, 'dd/MM/yyyy HH:mm');
    expect(await refusalOf(read(text))).toMatch(/line 2 could be 2026-03-02 or 2026-02-03.*{dateOrder=mdy}/);
    expect((await read(text, { dateOrder: 'dmy' })).bars).toEqual(bars);
  });

  test('is not guessed for a short year that comes first', async () => {
    await expect(read(naive(invent(), NEW_YORK, 'yy/MM/dd HH:mm'))).rejects.toThrow(/year comes first/);
  });

  test('must be the same throughout', async () => {
    const text = `${HEADER}\n13/03/2026 09:30,2,3,1,2,7\n03/16/2026 09:30,2,3,1,2,7`;
    await expect(read(text)).rejects.toThrow(/day first on line 2 but month first on line 3/);
  });
});

describe('the interval', () => {
  test('of one minute folds to five, leaving holes and counting a repeat once', async () => {
    const rows = [
      '14:00,5,6,4,5,0.1',
      '14:01,5,9,5,8,9',
      '14:01,5,7,5,7,0.2',
      '14:04,7,7,3,3,0',
      '14:13,4,4,4,4,1',
    ];
    const { bars, warnings } = await read(
      [HEADER, ...rows.map((row) => `2026-03-12T${row.replace(',', 'Z,')}`)].join('\n'),
    );
    expect(bars).toEqual([
      { time: Date.parse('2026-03-12T14:00Z'), open: 5, high: 7, low: 3, close: 3, volume: 0.3 },
      { time: Date.parse('2026-03-12T14:10Z'), open: 4, high: 4, low: 4, close: 4, volume: 1 },
    ]);
    expect(warnings.join()).toMatch(/last bar may be unfinished/);
  });

  test.each([
    [2, /2-minute bars, as at line 3, do not line up/],
    [15, /15-minute bars, as the step to line 3/],
    [60, /hourly bars, as the step to line 3/],
    [24 * 60, /daily bars, as the step to line 3/],
  ])('of %i minutes is refused', async (minutes, message) => {
    expect(await refusalOf(read(ownFormat(flat('2026-03-09T13:30Z', 7, minutes * MINUTE_MS))))).toMatch(
      message,
    );
  });

  test('of five minutes must start on the grid, though one stray row is only dropped', async () => {
    await expect(read(ownFormat(later(invent(), MINUTE_MS)))).rejects.toThrow(/do not line up/);
    const { bars, warnings } = await read(ownFormat([...invent(), ...flat('2026-03-13T19:57:23Z', 1)]));
    expect(bars).toEqual(invent());
    expect(warnings.join()).toMatch(/between two bars \(line 158\)/);
  });

  test('that turns hourly for a stretch draws a warning', async () => {
    const { warnings } = await read(
      ownFormat([...flat('2026-03-11T13:30Z', 7, 60 * MINUTE_MS), ...invent()]),
    );
    expect(warnings.join()).toMatch(/From 2026-03-11T13:30:00Z the rows look like hourly bars/);
  });
});
