import { createCalendar, formatTime } from '@bellwether/market';
import { calendar, syntheticBars } from '@bellwether/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { keepOldBars, withOldBars } from '../src/cluster/old-bars.js';
import { gapBetween } from '../src/record/chains.js';
import { compress, decompress } from '../src/record/compress.js';

test('compression gives back the very text, whatever its strings and numbers', async () => {
  const lookalike = fc.constantFrom(
    'a":0.10000000000,',
    ':1.50000000000',
    '\u0001',
    '\\',
    'x\\":0.10000000000',
  );
  const value = fc.oneof(fc.double(), fc.double({ min: -1, max: 1 }), lookalike, fc.jsonValue());
  const objects = fc.array(fc.dictionary(fc.oneof(fc.constant('price'), lookalike, fc.string()), value));
  await fc.assert(
    fc.asyncProperty(objects, async (some) => {
      const json = JSON.stringify(some);
      expect(await decompress(await compress(json))).toBe(json);
    }),
    { seed: 1 },
  );
});

test.for([
  ['the next bar', 'nyse', '2025-01-06T15:00Z', '2025-01-06T15:05Z', undefined],
  ['a weekend', 'nyse', '2025-01-10T21:00Z', '2025-01-13T14:35Z', undefined],
  ['a step back', 'nyse', '2025-01-06T16:00Z', '2025-01-06T15:05Z', undefined],
  ["Tokyo's lunch", 'jpx', '2025-01-07T02:30Z', '2025-01-07T03:35Z', undefined],
  [
    'a missed close',
    'nyse',
    '2025-01-10T20:55Z',
    '2025-01-13T14:35Z',
    ['2025-01-10T21:00Z', '2025-01-10T21:00Z'],
  ],
  [
    'missed days',
    'nyse',
    '2025-01-06T21:00Z',
    '2025-01-13T21:00Z',
    ['2025-01-07T14:35Z', '2025-01-13T20:55Z'],
  ],
])('the gap of %s', ([, market, earlier, later, span]) => {
  const [from, to] = (span ?? []).map((time) => formatTime(Date.parse(time)));
  expect(gapBetween(Date.parse(earlier), Date.parse(later), createCalendar(market))).toEqual(
    span && { from, to },
  );
});

test("a cluster's record keeps the bars that leave the window, as last corrected", async () => {
  const kept = new Map();
  const archive = {
    hasRecord: async () => true,
    put: async (_shelf, _listing, time, revise) =>
      void kept.set(time, (await revise(kept.get(time))) ?? kept.get(time)),
    read: (_shelf, _listing, { from, to }) =>
      [...kept].filter(([time]) => from <= time && time <= to).map(([, bytes]) => ({ bytes })),
  };
  const listing = { symbol: 'XYZ', feed: 'push', market: calendar.market, closures: [] };
  const posted = syntheticBars('XYZ', 106 * 78);
  const bars = posted.with(200, { ...posted[200], volume: 7 });
  await keepOldBars(archive, listing, posted.slice(0, 100 * 78));
  await keepOldBars(archive, listing, bars.slice(78, 101 * 78));

  const read = (from, limit) =>
    withOldBars(archive, listing, bars.slice(6 * 78), { from, to: Infinity }, limit);
  expect(await read(0, 1e6)).toEqual(bars);
  expect(await read(bars[100].time, 400)).toEqual(bars.slice(100, 500));
});
