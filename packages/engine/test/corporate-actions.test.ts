import { nightChange } from '@bellwether/forecast';
import { describe, expect, test } from 'vitest';
import { observe, quoteChain } from '../src/index.js';
import { demo, modelOf, nyse, scaled } from './markets.js';

const bars = demo('2025-02-24T00:00Z', '2025-03-11T18:00Z');
const clean = modelOf(bars);
const request = { expiries: ['2025-03-18'], strikes: [clean.fit.spot], rights: ['call'] };
const price = (model) => quoteChain(model, request).quotes[0].price;
const DAY = 7;
const { time } = bars[DAY * 78];

/** The bars as they stood before a split, from one index up to another. */
const unadjusted = (ratio, from = 0, to = DAY * 78) =>
  bars.map((bar, index) =>
    from <= index && index < to ? { ...scaled([bar], ratio)[0], volume: bar.volume / ratio } : bar,
  );
const withEvents = (known, ...events) => modelOf({ bars: known, events });

describe('a known split', () => {
  test.each([
    ['raw', 4, unadjusted(4)],
    ['raw and reverse', 0.1, unadjusted(0.1)],
    ['raw and small', 1.05, unadjusted(1.05)],
    ['adjusted', 4, bars],
    ['raw, then adjusted from some days before it', 4, unadjusted(4, 0, 3 * 78)],
    ['raw, then adjusted from the middle of a session', 4, unadjusted(4, 0, 3 * 78 + 30)],
    ['adjusted, then raw', 4, unadjusted(4, 3 * 78)],
  ])('gives the same bars from a history that is %s', (_, value, known) => {
    const model = withEvents(known, { symbol: 'TEST', kind: 'split', time, value });
    const adjusted = model.history.days.flatMap((day) => day.bars);
    expect(
      Math.max(...adjusted.map(({ close }, index) => Math.abs(close / bars[index].close - 1))),
    ).toBeLessThan(1e-12);
    expect(price(model) / price(clean)).toBeCloseTo(1, 2);
    expect(model.warnings.join()).not.toMatch(/split|bar at/);
  });

  test('is the same whether it is known before its day, after it, or at a restart', () => {
    const known = unadjusted(4);
    const split = { kind: 'split', time, value: 4 };
    const ahead = withEvents(known.slice(0, DAY * 78), split);
    expect(ahead.fit.spot).toBe(known[DAY * 78 - 1].close);
    const chains = [
      observe(ahead, known.slice(DAY * 78)),
      observe(modelOf(known), { events: [split] }),
      withEvents(known, split),
    ].map((model) => quoteChain(model));
    expect(chains).toEqual([chains[2], chains[2], chains[2]]);
  });

  test("is passed over if it is another symbol's, and undone if it is withdrawn", () => {
    const known = unadjusted(4);
    const split = { kind: 'split', time, value: 4 };
    const unknown = quoteChain(modelOf(known)).quotes;
    expect(quoteChain(withEvents(known, { ...split, symbol: 'OTHER' })).quotes).toEqual(unknown);
    expect(quoteChain(observe(withEvents(known, split), { events: [] })).quotes).toEqual(unknown);
  });
});

describe('a split that nobody told of', () => {
  test.each([
    [5 / 4, '5-for-4'],
    [4 / 3, '4-for-3'],
    [5 / 2, '5-for-2'],
    [2 * 1.1, '2-for-1'],
    [2 * 0.9, '2-for-1'],
    [1 / 8, '1-for-8'],
  ])('of %s is named with its night and the remedy, and leaves the price alone', (ratio, name) => {
    const model = modelOf(unadjusted(ratio));
    expect(model.warnings).toContainEqual(
      expect.stringMatching(`2025-03-05 looks like a ${name} split.*Give the split as an event`),
    );
    expect(Math.abs(price(model) / price(clean) - 1)).toBeLessThan(0.05);
  });

  test('is not suspected where the open is lively, or earnings explain it', () => {
    const fall = unadjusted(1.25);
    const lively = fall.with(DAY * 78, { ...fall[DAY * 78], volume: 20 * fall[DAY * 78].volume });
    for (const model of [modelOf(lively), withEvents(fall, { kind: 'earnings', time })])
      expect(model.history.days[DAY].night.suspectedSplit).toBeUndefined();
  });
});

test("a past ex-date's drop is no move of the market, in the shares of before a split too", () => {
  const nightOf = ({ history: { days } }) => nightChange(days[2], days[3], nyse);
  const exDate = bars[3 * 78];
  const cum = (known) =>
    known.map((bar, index) => (index < 3 * 78 ? scaled([bar], 1 + 2 / exDate.close)[0] : bar));
  const dividend = { kind: 'dividend', time: exDate.time, value: 2 };

  expect(nightOf(withEvents(cum(bars), dividend))).toBeCloseTo(nightOf(clean), 12);
  expect(
    nightOf(withEvents(cum(unadjusted(4)), { ...dividend, value: 8 }, { kind: 'split', time, value: 4 })),
  ).toBeCloseTo(nightOf(clean), 12);
});
