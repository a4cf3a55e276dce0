import { createCalendar, formatTime } from '@bellwether/market';
import { firstValueFrom } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { demoFeed, freshness } from '../src/index.js';

const at = Date.parse;
const jpx = createCalendar('jpx');
const nse = createCalendar('nse');
const tokyo = (time, date = '2025-02-04') => at(`${date}T${time}+09:00`);

describe('in Tokyo', () => {
  test.each([
    ['12:00', '11:30', 'closed'],
    ['12:33', '11:30', 'closed'],
    ['12:33', '11:00', 'stale'],
    ['12:35:30', '12:35', 'live'],
    ['12:37', '11:30', 'stale'],
  ])('at %s, bars up to %s are %s', (now, end, status) =>
    expect(freshness({ calendar: jpx, now: tokyo(now), newestBarEnd: tokyo(end) })).toBe(status),
  );

  test('a demo that starts at lunch has the morning, and no bar in a break', async () => {
    const feed = demoFeed({ symbols: ['X'], calendar: jpx, from: tokyo('12:00'), sessions: 2, speed: 1 });
    const history = await firstValueFrom(feed.batches);
    expect(history).toHaveLength(2 * 66 + 30);
    expect(history.every(({ time }) => jpx.sessionAt(time))).toBe(true);
  });
});

test('a demo in India trades on budget day, and has days of its own', async () => {
  const from = nse.sessionOn('2026-02-02').close;
  const bars = await firstValueFrom(
    demoFeed({ symbols: ['X'], calendar: nse, from, sessions: 2, speed: 1 }).batches,
  );
  expect(formatTime(bars[0].time)).toBe('2026-02-01T03:45:00Z');
  expect(bars[74].close).not.toBe(bars[149].close);
});
