import { correlation, mean } from '@bellwether/core-math';
import { BAR_MS, barFault, createCalendar } from '@bellwether/market';
import { firstValueFrom, NEVER, take, timer, toArray } from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import { describe, expect, test } from 'vitest';
import { demoBars, demoFeed, freshness, paceBars, pushFeed, replayFeed } from '../src/index.js';

const nyse = createCalendar('nyse');
const crypto = createCalendar('crypto');
const at = Date.parse;
const inVirtualTime = (body) => {
  const scheduler = new TestScheduler((actual, expected) => expect(actual).toEqual(expected));
  scheduler.run(body);
};
const bar = (time, symbol = 'A') => ({
  symbol,
  time: at(time),
  open: 1,
  high: 1,
  low: 1,
  close: 1,
  volume: 1,
});

function demo(count, options = {}) {
  const bars = demoBars({ symbol: 'DEMO', calendar: nyse, from: at('2025-01-02T00:00Z'), ...options });
  return Array.from({ length: count }, () => bars.next().value);
}

describe('the demo market', () => {
  test.each([nyse, crypto])('fills every slot of $market sessions with a sound bar', (calendar) => {
    const bars = demo(3000, { calendar, from: at('2025-11-20T00:00Z') });
    expect(bars.filter((each) => barFault(each) || !calendar.sessionAt(each.time))).toEqual([]);
    const expected = bars
      .slice(0, -1)
      .map(({ time }) => Math.max(time + BAR_MS, calendar.nextSession(time + BAR_MS).open));
    expect(bars.slice(1).map(({ time }) => time)).toEqual(expected);
  });

  test('depends on symbol and seed, and not on where it starts', () => {
    const bars = demo(400);
    expect(demo(100, { from: bars[300].time + 1 })).toEqual(bars.slice(300));
    expect(demo(1, { symbol: 'OTHER' })[0].close).not.toBe(bars[0].close);
    expect(demo(1, { seed: 2 })[0].close).not.toBe(bars[0].close);
  });

  test.each(['DEMO', 'ACME', 'X'])('%s has the known traits of a real stock', (symbol) => {
    const bars = demo(78 * 200, { symbol });
    const moves = bars.map(({ open, close }) => Math.log(close / open));
    const sizes = moves.map(Math.abs);
    const volumes = bars.map(({ volume }) => volume);
    const slot = ({ time }) => (time - nyse.sessionAt(time).open) / BAR_MS;
    const meanAt = (values, wanted) => mean(values.filter((_, i) => slot(bars[i]) === wanted));
    const variance = mean(moves.map((move) => move ** 2));

    expect(Math.sqrt(variance * 78 * 252)).toBeGreaterThan(0.12);
    expect(Math.sqrt(variance * 78 * 252)).toBeLessThan(0.7);
    expect(meanAt(volumes, 0) / meanAt(volumes, 40)).toBeGreaterThan(2);
    expect(meanAt(volumes, 77) / meanAt(volumes, 40)).toBeGreaterThan(2);
    expect(meanAt(sizes, 0) / meanAt(sizes, 40)).toBeGreaterThan(1.5);
    expect(mean(moves.map((move) => move ** 4)) / variance ** 2).toBeGreaterThan(4);
    expect(correlation(sizes, volumes)).toBeGreaterThan(0.4);
    expect(correlation(sizes.slice(1), sizes.slice(0, -1))).toBeGreaterThan(0.15);
    expect(Math.abs(correlation(moves.slice(1), moves.slice(0, -1)))).toBeLessThan(0.05);

    const nights = bars.flatMap((each, i) =>
      i > 0 && slot(each) === 0 ? Math.log(each.open / bars[i - 1].close) : [],
    );
    expect(mean(nights.map((night) => night ** 2))).toBeGreaterThan(5 * variance);
  });

  test('is served as one batch of history, then a batch a bar, across a weekend', async () => {
    const from = at('2026-03-13T19:50Z');
    const feed = demoFeed({ symbols: ['A', 'B'], calendar: nyse, from, sessions: 2, speed: Infinity });
    const [history, ...played] = await firstValueFrom(feed.batches.pipe(take(4), toArray()));
    expect(history).toHaveLength(2 * (2 * 78 + 76));
    expect(played.map((batch) => batch.map(({ symbol, time }) => [symbol, time]))).toEqual(
      ['2026-03-13T19:50Z', '2026-03-13T19:55Z', '2026-03-16T13:30Z'].map((time) => [
        ['A', at(time)],
        ['B', at(time)],
      ]),
    );
  });
});

describe('paceBars', () => {
  const bars = {
    a: bar('2026-03-13T19:55Z'),
    b: bar('2026-03-13T19:55Z', 'B'),
    c: bar('2026-03-16T13:30Z'),
    d: bar('2026-03-16T13:35Z'),
  };
  const TEN_MS_A_BAR = BAR_MS / 10;

  test('gives each start time one bar of waiting, and the weekend none', () =>
    inVirtualTime(({ cold, expectObservable }) => {
      const paced = cold('(abcd|)', bars).pipe(paceBars(TEN_MS_A_BAR));
      expectObservable(paced).toBe('10ms (ab) 6ms c 9ms (d|)', bars);
    }));

  test('waits for a slow consumer, and adds no wait of its own', () =>
    inVirtualTime(({ cold, expectObservable }) => {
      const paced = cold('(acd|)', bars).pipe(paceBars(TEN_MS_A_BAR, undefined, () => timer(25)));
      expectObservable(paced).toBe('25ms a 24ms c 24ms (d|)', bars);
    }));

  test('passes on an empty or failing source, and stops when unsubscribed', () =>
    inVirtualTime(({ cold, expectObservable }) => {
      expectObservable(cold('-|').pipe(paceBars(1))).toBe('-|');
      expectObservable(cold('-#').pipe(paceBars(1))).toBe('-#');
      expectObservable(cold('(acd|)', bars).pipe(paceBars(TEN_MS_A_BAR)), '15ms !').toBe('10ms a', bars);
    }));

  test.each([0, -1, NaN, 1e-9])('refuses a speed of %d', (speed) => {
    expect(() => paceBars(speed)).toThrow(/1 is real time/);
  });
});

describe('replayFeed', () => {
  const [a, b, c] = ['15:00', '15:05', '15:10'].map((time) => bar(`2026-03-13T${time}Z`));

  test('counts a bar as history once it has ended', () =>
    inVirtualTime(({ expectObservable }) => {
      const feed = replayFeed({ bars: [c, a, b], from: b.time + BAR_MS - 1, speed: 300 });
      expectObservable(feed.batches).toBe('a 999ms b 999ms (c|)', { a: [a], b: [b], c: [c] });
      expectObservable(feed).toBe('a 999ms b 999ms (c|)', { a, b, c });
    }));

  test('sends an empty history, and no more until the consumer is ready', () =>
    inVirtualTime(({ expectObservable }) => {
      const feed = replayFeed({ bars: [a], speed: Infinity, ready: () => NEVER });
      expectObservable(feed.batches).toBe('h', { h: [] });
    }));
});

test('pushFeed sends its history and then each push', async () => {
  const a = bar('2026-03-13T15:00Z');
  const b = bar('2026-03-13T15:05Z');
  const feed = pushFeed([a]);
  const batches = firstValueFrom(feed.batches.pipe(toArray()));
  feed.push([]);
  feed.push([b, a]);
  feed.complete();
  expect(await batches).toEqual([[a], [b, a]]);
});

test.each([
  ['the next bar is within its grace', nyse, '03-13T15:00', '03-13T15:05:59', 'live'],
  ['the next bar is overdue', nyse, '03-13T15:00', '03-13T15:06:00', 'stale'],
  ['there is no bar at all', nyse, undefined, '03-13T15:06', 'stale'],
  ['the bell has rung', nyse, '03-13T19:00', '03-13T20:00', 'closed'],
  ['it is Saturday', nyse, '03-13T20:00', '03-14T15:00', 'closed'],
  ['a half day has ended', nyse, '11-27T18:00', '11-27T19:00', 'closed'],
  ['the first bar is still forming', nyse, '03-13T20:00', '03-16T13:33', 'closed'],
  ['the first bar has just come', nyse, '03-16T13:35', '03-16T13:35:02', 'live'],
  ['the first bar is overdue', nyse, '03-13T20:00', '03-16T13:36', 'stale'],
  ['Friday never finished', nyse, '03-13T19:00', '03-16T13:33', 'stale'],
  ['one crypto session joins the next', crypto, '03-14T08:00', '03-14T08:03', 'live'],
])('freshness when %s', (_case, calendar, newest, now, expected) => {
  const newestBarEnd = newest && at(`2026-${newest}Z`);
  expect(freshness({ calendar, newestBarEnd, now: at(`2026-${now}Z`) })).toBe(expected);
});
