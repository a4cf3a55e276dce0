import { blackScholes, createRandom, mean, variance } from '@bellwether/core-math';
import { equalSteps, lognormalPaths } from '@bellwether/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { learnExpiries } from '../src/index.js';

const call = (strike) => ({ right: 'call', strike });
const put = (strike) => ({ right: 'put', strike });
const atTheMoney = (paths, options) => learnExpiries(paths, options)[0].price([call(100)])[0];

describe('on lognormal paths', () => {
  const years = 6 / 365;
  const vol = 0.3;

  test.each([0, 0.3])('462 short steps give Black-Scholes, at a drift of %s', (drift) => {
    const [expiry] = learnExpiries(
      lognormalPaths({ count: 4000, years: equalSteps(462, years), vol, drift }),
    );
    const strikes = [-1.5, -1, -0.5, 0, 0.5, 1, 1.5].map((z) => 100 * Math.exp(z * vol * Math.sqrt(years)));
    for (const quote of expiry.price(strikes.flatMap((strike) => [call(strike), put(strike)]))) {
      const truth = blackScholes({ ...quote, spot: 100, years, vol });
      expect(Math.abs(quote.price - truth.price)).toBeLessThan(Math.min(0.05, 4 * quote.standardError));
      expect(quote.standardError).toBeLessThan(0.002);
      expect(Math.abs(quote.delta - truth.delta)).toBeLessThan(0.02);
      expect(Math.abs(quote.gamma / truth.gamma - 1)).toBeLessThan(0.1);
    }
  });

  // Potters, Bouchaud and Sestovic, cond-mat/0008147, report a standard deviation of 0.06. Their means are fitted
  // in sample and so lie a little below Black-Scholes's 6.58.
  test.each([
    [0.05, 6.55],
    [0.3, 6.52],
  ])('the hedged call at a drift of %s is %s', (drift, published) => {
    const prices = Array.from({ length: 60 }, (_, seed) => {
      const paths = lognormalPaths({ count: 500, years: equalSteps(20, 0.25), vol, drift, seed });
      return atTheMoney(paths, { rate: 0.05 }).price;
    });
    expect(Math.abs(mean(prices) - published)).toBeLessThan(0.06);
    expect(Math.sqrt(variance(prices))).toBeLessThan(0.07);
  });

  // Derman and Kamal's approximation, which overstates a little when hedges are few.
  test.each([
    [21, 0.443],
    [84, 0.222],
  ])('the risk of %s hedges is %s', (steps, published) => {
    const paths = lognormalPaths({ count: 10_000, years: equalSteps(steps, 1 / 12), vol: 0.2, drift: 0.05 });
    expect(Math.abs(atTheMoney(paths, { rate: 0.05 }).hedgeRisk / published - 1)).toBeLessThan(0.06);
  });

  test('the standard error is the spread over seeds', () => {
    const quotes = Array.from({ length: 100 }, (_, seed) =>
      atTheMoney(lognormalPaths({ count: 1000, years: equalSteps(10, 0.1), vol, seed })),
    );
    const spread = Math.sqrt(variance(quotes.map(({ price }) => price)));
    expect(Math.abs(mean(quotes.map(({ standardError }) => standardError)) / spread - 1)).toBeLessThan(0.25);
  });

  test('unequal steps, several expiries, and the functions at every step', () => {
    const times = Float64Array.from({ length: 61 }, (_, step) => 0.001 * step + 0.02 * Math.floor(step / 15));
    const rate = 0.04;
    const expiries = learnExpiries(lognormalPaths({ count: 8000, years: times, vol }), {
      rate,
      expirySteps: [20, 45, 60],
    });
    for (const expiry of expiries) {
      const [quote] = expiry.price([put(102)]);
      const truth = blackScholes({ ...put(102), spot: 100, years: expiry.years, vol, rate });
      expect(Math.abs(quote.price - truth.price)).toBeLessThan(4 * quote.standardError);
    }
    const [last] = expiries[2].price([put(102)]);
    for (let step = 5; step < 55; step++) {
      for (const spot of [98, 100, 103]) {
        const truth = blackScholes({ ...put(102), spot, years: times[60] - times[step], vol, rate });
        expect(Math.abs(last.valueAt(step, spot) - truth.price)).toBeLessThan(0.1);
        expect(Math.abs(last.hedgeAt(step, spot) - truth.delta)).toBeLessThan(0.03);
      }
    }
    expect(() => last.hedgeAt(60, 100)).toThrow(/before expiry/);
  });

  test.each([1.5, 3, 6])('a total volatility of %s stays stable', (wild) => {
    const quote = atTheMoney(lognormalPaths({ count: 4000, years: equalSteps(252, 1), vol: wild }));
    expect(
      Math.abs(quote.price - blackScholes({ ...call(100), spot: 100, years: 1, vol: wild }).price),
    ).toBeLessThan(0.3);
    expect(quote.hedgeRisk).toBeLessThan(6);
  });
});

function walk(count, steps, growth) {
  const prices = new Float64Array(count * (steps + 1)).fill(100);
  for (let at = count; at < prices.length; at++) prices[at] = prices[at - count] * growth();
  return { count, years: equalSteps(steps, 0.1), prices };
}

test('a binomial tree is hedged almost exactly, whatever its odds', () => {
  const random = createRandom(1);
  const quote = atTheMoney(walk(5000, 2, () => (random.uniform() < 0.7 ? 1.1 : 0.9)));
  expect(quote.price).toBeCloseTo(21 / 4, 1);
  expect(quote.delta).toBeCloseTo(10.5 / 20, 1);
});

test('paths that never move give the payoff', () => {
  const quotes = learnExpiries(walk(100, 5, () => 1))[0].price([call(90), call(100), put(110)]);
  for (const [index, payoff] of [10, 0, 10].entries()) expect(quotes[index].price).toBeCloseTo(payoff, 3);
  for (const { delta, gamma, hedgeRisk } of quotes) expect(delta + gamma + hedgeRisk).not.toBeNaN();
});

test('no chain holds an arbitrage, even on few, jumpy, drifting paths', { tags: 'slow' }, () => {
  const scenario = fc.record({
    seed: fc.nat(),
    count: fc.integer({ min: 50, max: 700 }),
    deviation: fc.double({ min: 1e-4, max: 0.2, noNaN: true }),
    tilt: fc.double({ min: -0.3, max: 0.3, noNaN: true }),
  });
  const strikes = Array.from({ length: 120 }, (_, index) => 2.5 * (index + 1));
  fc.assert(
    fc.property(scenario, ({ seed, count, deviation, tilt }) => {
      const random = createRandom(seed);
      const paths = walk(count, 12, () =>
        Math.exp(deviation * (tilt + random.normal() * (random.uniform() < 0.02 ? 6 : 1))),
      );
      let earlier = strikes.map(() => 0);
      for (const expiry of learnExpiries(paths, { expirySteps: [1, 6, 7, 12] })) {
        const calls = expiry.price(strikes.map(call));
        const puts = expiry.price(strikes.map(put));
        const prices = calls.map(({ price }) => price);
        const slack = strikes.flatMap((strike, at) => [
          prices[at] - Math.max(100 - strike, earlier[at]),
          100 - prices[at],
          -Math.abs(prices[at] - puts[at].price - (100 - strike)),
          (prices[at - 1] ?? 100) - prices[at],
          (prices[at - 1] ?? 100) - 2 * prices[at] + (prices[at + 1] ?? Infinity),
          calls[at].delta,
          1 - calls[at].delta,
        ]);
        expect(Math.min(...slack)).toBeGreaterThan(-1e-9);
        earlier = prices;
      }
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('an option is priced the same alone or in a chain, before or after other work', () => {
  const paths = lognormalPaths({ count: 501, years: equalSteps(9, 0.1), vol: 0.3 });
  const [expiry] = learnExpiries(paths);
  const numbers = (quote) => JSON.stringify(quote);
  const alone = numbers(expiry.price([put(97)])[0]);
  learnExpiries(lognormalPaths({ count: 3000, years: equalSteps(50, 1), vol: 2 }));
  expect(numbers(expiry.price([call(80), put(97), call(97)])[1])).toBe(alone);
  expect(numbers(learnExpiries(paths)[0].price([put(97)])[0])).toBe(alone);
});

test('bad input is refused with its cause', () => {
  const good = () => lognormalPaths({ count: 60, years: equalSteps(3, 1), vol: 0.2 });
  const withPrice = (at, price) => ({ ...good(), prices: good().prices.fill(price, at, at + 1) });
  expect(() => learnExpiries(walk(10, 2, () => 1))).toThrow(/at least 50 paths/);
  expect(() => learnExpiries(withPrice(1, 99))).toThrow(/path 2 at 99/);
  expect(() => learnExpiries(withPrice(125, NaN))).toThrow(/Path 6 is at NaN at step 2/);
  expect(() => learnExpiries({ ...good(), years: Float64Array.of(0, 1, 1, 2) })).toThrow(/step 2/);
  expect(() => learnExpiries(good(), { expirySteps: [2, 4] })).toThrow(/from 1 to 3/);
  expect(() => learnExpiries(good())[0].price([call(-1)])).toThrow(/positive/);
});
