import { SESSIONS_KEPT } from '@bellwether/forecast';
import { createCalendar } from '@bellwether/market';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { describeModel, observe, quoteChain } from '../src/index.js';
import { LIGHT, demo, modelOf, numbersIn, scaled } from './markets.js';

// Over the start of daylight saving, to 11:30 on a Tuesday.
const bars = demo('2025-03-04T00:00Z', '2025-03-11T15:30Z');
const model = modelOf(bars);
const chain = quoteChain(model);
const atTheMoney = (of, expiry = '2025-03-11') =>
  quoteChain(of, { expiries: [expiry], strikes: [of.fit.spot], rights: ['call'] }).quotes[0];
const expectFinite = (of) =>
  expect(numbersIn([quoteChain(of), describeModel(of)]).filter((value) => !Number.isFinite(value))).toEqual(
    [],
  );

describe('state is a function of the bars', () => {
  test('bar by bar equals a batch, at every bar across a night', { tags: 'slow' }, () => {
    let streamed = modelOf(bars.slice(0, -28));
    for (let count = bars.length - 27; count <= bars.length; count++) {
      streamed = observe(streamed, [bars[count - 1]]);
      expect(quoteChain(streamed)).toEqual(quoteChain(modelOf(bars.slice(0, count))));
    }
  });

  test('late, repeated and corrected bars end in the same quotes', { tags: 'slow' }, () => {
    const recent = bars.slice(-130);
    fc.assert(
      fc.property(
        fc.shuffledSubarray(recent, { minLength: 1, maxLength: 4 }),
        fc.subarray(recent, { maxLength: 3 }),
        (late, wrong) => {
          let state = modelOf([...bars.filter((bar) => !late.includes(bar)), ...scaled(wrong, 1.02)]);
          for (const bar of [...late, ...wrong, late[0]]) state = observe(state, [{ ...bar }]);
          expect(quoteChain(state)).toEqual(chain);
        },
      ),
      { seed: 1, numRuns: 8 },
    );
  });

  test('a restart from the kept sessions alone gives the same quotes', () => {
    const long = demo('2024-09-30T00:00Z', '2025-03-11T15:30Z');
    const running = observe(modelOf(long.slice(0, -110)), long.slice(-110));
    const kept = long.filter(({ time }) => time >= running.history.days[0].session.open);
    expect(running.history.days).toHaveLength(SESSIONS_KEPT);
    expect(kept.length).toBeLessThan(long.length);
    expect(quoteChain(modelOf(kept))).toEqual(quoteChain(running));
  });

  test('a bar refits the running episode alone, and a close fits only the day that ended', () => {
    const rest = demo('2025-03-11T15:30Z', '2025-03-11T20:00Z');
    expect(observe(model, [rest[0]]).fit.past).toBe(model.fit.past);
    const { episodes } = observe(model, rest).fit.past;
    expect(episodes.map((episode) => model.fit.past.episodes.indexOf(episode))).toEqual([1, 2, -1]);
  });

  test('an exact repeat, or a bar outside the session, changes nothing', () => {
    expect(observe(model, [{ ...bars[100] }, { ...bars[0], time: Date.parse('2025-03-11T21:00Z') }])).toBe(
      model,
    );
  });

  test('a contract is priced the same whatever else is asked, and in whatever order', () => {
    const request = { expiries: ['2025-03-26'], strikes: [model.fit.spot], rights: ['put'] };
    const alone = quoteChain(modelOf(bars), request).quotes[0];
    const busy = modelOf(bars);
    quoteChain(busy, { expiries: ['2025-03-12T12:00', '2025-04-30'] });
    expect(quoteChain(busy, request).quotes[0]).toEqual(alone);
    expect(
      quoteChain(modelOf(bars), { ...request, expiries: ['2025-03-11', '2025-03-26'], rights: undefined })
        .quotes[3],
    ).toEqual(alone);
  });

  test('the seed changes the paths and not the fits', () => {
    const other = modelOf(bars, { ...LIGHT, seed: 2 });
    expect(other.fit.running.network).toEqual(model.fit.running.network);
    expect(atTheMoney(other).price).not.toBe(atTheMoney(model).price);
  });
});

describe('faults of comparable products', () => {
  test('at expiry with spot at the strike, the price is 0 and the greeks are finite', () => {
    const closed = modelOf(bars.slice(0, -24));
    expect(quoteChain(closed).status).toBe('closed');
    expect(atTheMoney(closed, '2025-03-10')).toMatchObject({
      price: 0,
      delta: 0.5,
      gamma: 0,
      theta: 0,
      impliedVol: null,
    });
  });

  test('after expiry, the payoff is that of the expiry’s close', () => {
    const { close } = bars.at(-25);
    const [quote] = quoteChain(model, {
      expiries: ['2025-03-10'],
      strikes: [close - 1],
      rights: ['call'],
    }).quotes;
    expect(quote).toMatchObject({ price: expect.closeTo(1, 10), delta: 0, hedgeRisk: 0 });
    expect(() => quoteChain(model, { expiries: ['2025-01-10'] })).toThrow(/before the oldest session/);
  });

  test.each(['14:00', '19:55'])('at %s UTC on the day of expiry there is time value', (time) => {
    const { price, gamma, theta, vega } = atTheMoney(
      modelOf(demo('2025-03-06T00:00Z', `2025-03-11T${time}Z`)),
    );
    expect([price, gamma, -theta, vega].map(Math.sign)).toEqual([1, 1, 1, 1]);
  });

  test('a strike too deep for an implied volatility gets null and harms no other', () => {
    const { quotes } = quoteChain(model, {
      expiries: ['2025-03-11'],
      strikes: [1e-6, model.fit.spot, 1e12],
      rights: ['call'],
    });
    expect(quotes.map(({ impliedVol, vega, delta }) => [impliedVol, vega, delta])).toEqual([
      [null, null, 1],
      expect.anything(),
      [null, null, 0],
    ]);
    expect(quotes[1]).toEqual(atTheMoney(model));
  });

  test('a rate of 5 is refused with a hint, and a small negative one works', () => {
    expect(() => modelOf([], { rate: 5 })).toThrow(/5% as 0.05/);
    expect(atTheMoney(modelOf(bars, { ...LIGHT, rate: -0.01 }), '2025-03-14').price).toBeLessThan(
      atTheMoney(model, '2025-03-14').price,
    );
  });

  test('identical bars give finite quotes, alone or after real days, and the next move is absorbed', () => {
    const flatten = (bar) => ({ ...bar, open: 50, high: 50, low: 50, close: 50, volume: 1000 });
    const flat = modelOf(bars.map(flatten));
    expectFinite(flat);
    expect(atTheMoney(flat).price).toBeLessThan(1e-4);
    expectFinite(observe(flat, [{ ...flatten(bars.at(-1)), time: flat.time, high: 80, close: 80 }]));
    expectFinite(modelOf(bars.map((bar, index) => (index >= 4 * 78 ? flatten(bar) : bar))));
  });

  test('a bar far outside every bin is filtered, and raises the price of risk', () => {
    const { close } = bars.at(-1);
    const after = observe(model, [
      { time: model.time, open: close, high: 1.3 * close, low: close, close: 1.3 * close, volume: 1e10 },
    ]);
    expectFinite(after);
    expect(atTheMoney(after).impliedVol).toBeGreaterThan(2 * atTheMoney(model).impliedVol);
  });

  test('with no volume, decisions are 0 and moves still count', () => {
    const silent = modelOf(bars.map((bar) => ({ ...bar, volume: 0 })));
    expect(describeModel(silent).bars.every(({ decision }) => decision === 0)).toBe(true);
    expect(atTheMoney(silent).price / atTheMoney(model).price).toBeCloseTo(1, 1);
  });

  test('the move across a halt counts', () => {
    const halted = (factor) =>
      atTheMoney(modelOf([...bars.slice(0, -3), ...scaled(bars.slice(-1), factor)])).impliedVol;
    expect(halted(1.05)).toBeGreaterThan(1.5 * halted(1));
  });

  test('a 4-for-1 split is named, and is no night’s move', () => {
    const split = modelOf([...scaled(bars.slice(0, 3 * 78), 4), ...bars.slice(3 * 78)]);
    expect(split.warnings).toContainEqual(expect.stringMatching(/2025-03-07.*4-for-1/));
    const [before, after] = [model, split].map((of) => atTheMoney(of, '2025-03-14'));
    expect(Math.abs(after.price / before.price - 1)).toBeLessThan(0.15);
    expect(Math.abs(after.blackScholes.price / before.blackScholes.price - 1)).toBeLessThan(0.15);
  });

  test('an expiry on a one-off closure is refused, with the sessions either side', () => {
    expect(() => quoteChain(model, { expiries: ['2025-01-09'] })).toThrow(/2025-01-08 and 2025-01-10/);
  });
});

describe('sessions', () => {
  test('a model warms until one session is complete, and says when history is thin', () => {
    expect(quoteChain(modelOf([]))).toEqual({
      fingerprint: expect.anything(),
      symbol: 'TEST',
      time: null,
      spot: null,
      spotTime: null,
      status: 'warming',
      quotes: [],
      diagnostics: [],
    });
    expect(quoteChain(modelOf(bars.slice(0, 60)))).toMatchObject({
      status: 'warming',
      spot: bars[59].close,
      quotes: [],
    });
    const first = modelOf(bars.slice(0, 78), {});
    expect(quoteChain(first).quotes).toHaveLength(66);
    expect(first.warnings).toContainEqual(expect.stringMatching(/thin: 1 complete session/));
  });

  test('a half day ends at 13:00, and the next one follows on', () => {
    const morning = modelOf(demo('2024-11-22T00:00Z', '2024-11-29T16:00Z'));
    expect(atTheMoney(morning, '2024-11-29').expiry).toBe('2024-11-29T18:00:00Z');
    expectFinite(observe(morning, demo('2024-11-29T16:00Z', '2024-12-02T20:00Z')));
  });

  test('a round-the-clock market has no nights and never closes', () => {
    const crypto = createCalendar('crypto');
    const atClose = modelOf(demo('2025-03-01T08:00Z', '2025-03-04T08:00Z', crypto), LIGHT, crypto);
    expect(quoteChain(atClose).status).toBe('live');
    expect(atClose.fit.volatility.nights).toEqual([]);
    const { price, blackScholes, expiry } = atTheMoney(atClose, '2025-03-05');
    expect(expiry).toBe('2025-03-05T08:00:00Z');
    expect(Math.abs(Math.log(price / blackScholes.price))).toBeLessThan(0.4);
  });

  test('far expiries take coarse steps, up to a stated limit', () => {
    expect(describeModel(model, { until: '2027-03-10' }).fan.length).toBeLessThan(2000);
    expect(() => quoteChain(model, { expiries: ['2027-03-19'] })).toThrow(/731 days/);
    expect(() =>
      quoteChain(model, { strikes: Array.from({ length: 1000 }, (_, index) => index + 1) }),
    ).toThrow(/at most 5000/);
  });

  test('an impossible bar is refused', () => {
    expect(() => observe(model, [{ ...bars[0], high: 1, low: 2 }])).toThrow(/cannot be real/);
  });
});
