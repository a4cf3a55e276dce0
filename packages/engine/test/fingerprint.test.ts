import { createCalendar } from '@bellwether/market';
import { calendar, syntheticBars } from '@bellwether/testing';
import fc from 'fast-check';
import { from } from 'rxjs';
import { expect, test } from 'vitest';
import { fingerprintOf, IMITATORS, loadPlugins, toOutlooks } from '../src/index.js';

const bars = syntheticBars('XYZ', 90);
const time = bars[89].time;
const expiry = Date.parse('2025-01-17T21:00Z');
const quotes = [48, 50, 52].map((strike) => ({ expiry, strike, right: 'put', bid: 1, ask: 1.1 }));
const events = [{ symbol: 'XYZ', kind: 'dividend', time: Date.parse('2025-01-15T14:30Z'), value: 0.2 }];
const all = { bars, events, marketQuotes: [{ time, quotes }] };
const settings = { paths: 100, episodes: 1 };

function after(inputs, options = {}) {
  let last;
  from(inputs)
    .pipe(toOutlooks({ symbol: 'XYZ', calendar, settings, ...options }))
    .subscribe((outlook) => (last = outlook));
  return fingerprintOf(last);
}
const usual = after([all]);

test('it does not matter in what order or pieces the inputs came, nor what they replaced', () => {
  const replaced = {
    bars: [{ ...bars[80], volume: 1 }],
    events: [],
    marketQuotes: [{ time: time - 1, quotes: [{ ...quotes[0], bid: 0.5 }] }],
  };
  const pieces = [
    { bars: bars.slice(0, 70) },
    { bars: bars.slice(60).reverse() },
    { events: [...events, { ...events[0], symbol: 'ABC' }] },
    ...quotes.map((quote) => ({ marketQuotes: [{ time, quotes: [{ ...quote, root: 'XYZ' }] }] })),
  ];
  fc.assert(
    fc.property(fc.shuffledSubarray(pieces, { minLength: pieces.length }), (shuffled) => {
      expect(after([replaced, ...shuffled])).toEqual(usual);
    }),
    { seed: 1, numRuns: 8 },
  );
});

test.for([
  ['an old volume', { bars: bars.with(3, { ...bars[3], volume: bars[3].volume + 1 }) }],
  ['a dividend', { events: [{ ...events[0], value: 0.21 }] }],
  ['a bid', { marketQuotes: [{ time, quotes: quotes.with(1, { ...quotes[1], bid: 1.01 }) }] }],
  ["the quotes' time", { marketQuotes: [{ time: time + 1, quotes }] }],
])('%s changes the inputs, and not the model', ([, change]) => {
  const { model, inputs } = after([{ ...all, ...change }]);
  expect([model === usual.model, inputs === usual.inputs]).toEqual([true, false]);
});

test.for([
  ['the seed', { settings: { ...settings, seed: 2 } }],
  ['a closure to come', { calendar: createCalendar('nyse', { closures: ['2025-01-16'] }) }],
  ['the imitator', { imitator: IMITATORS.bootstrap }],
])('%s changes the model, and not the inputs', ([, options]) => {
  const { model, inputs } = after([all], options);
  expect([model === usual.model, inputs === usual.inputs]).toEqual([false, true]);
});

test('defaults that are spelt out are the defaults', async () => {
  const spelt = { ...(await loadPlugins({})), settings: { rate: 0, seed: 1, ...settings } };
  expect(after([all], spelt)).toEqual(usual);
});
