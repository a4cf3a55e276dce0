import { mean, variance } from '@bellwether/core-math';
import { equalSteps, lognormalPaths } from '@bellwether/testing';
import { describe, expect, test } from 'vitest';
import { learnExpiries } from '../src/index.js';

const rate = 0.06;
const american = (right, strike) => ({ right, strike, exercise: 'american' });

/** A Cox-Ross-Rubinstein put at a strike of 40 that may be exercised 50 times a year, with 10 steps between. */
function treeDelta(spot, vol, years) {
  const steps = 500 * years;
  const up = Math.exp(vol / Math.sqrt(500));
  const growth = Math.exp(rate / 500);
  const rise = (growth - 1 / up) / (up - 1 / up);
  const values = Array.from({ length: steps + 1 }, (_, ups) =>
    Math.max(40 - spot * up ** (2 * ups - steps), 0),
  );
  for (let step = steps - 1; step >= 1; step--) {
    for (let ups = 0; ups <= step; ups++) {
      const held = (rise * values[ups + 1] + (1 - rise) * values[ups]) / growth;
      values[ups] = step % 10 === 0 ? Math.max(held, 40 - spot * up ** (2 * ups - step)) : held;
    }
  }
  return (values[1] - values[0]) / (spot * (up - 1 / up));
}

// Longstaff and Schwartz (2001), table 1, finite differences: puts at 40 with the stock at 36, 38 and 40.
test.each([
  [0.2, 1, [4.478, 3.25, 2.314]],
  [0.2, 2, [4.84, 3.745, 2.885]],
  [0.4, 1, [7.101, 6.148, 5.312]],
  [0.4, 2, [8.508, 7.67, 6.92]],
])(
  'at a volatility of %s over %s years, puts are within 1% of %j',
  { tags: 'slow' },
  (vol, years, published) => {
    const paths = lognormalPaths({ count: 20_000, years: equalSteps(50 * years, years), vol, drift: rate });
    const [expiry] = learnExpiries(paths, { rate });
    for (const [index, spot] of [36, 38, 40].entries()) {
      // The paths start at 100, and prices scale with spot.
      const [{ price, delta }] = expiry.price([american('put', (40 * 100) / spot)]);
      expect(Math.abs((price * spot) / 100 / published[index] - 1)).toBeLessThan(0.01);
      expect(Math.abs(delta - treeDelta(spot, vol, years))).toBeLessThan(0.02);
    }
  },
);

test(
  'a rule is not valued on the paths that taught it, so few paths make no price too high',
  { tags: 'slow' },
  () => {
    const prices = Array.from({ length: 10 }, (_, seed) => {
      const paths = lognormalPaths({ count: 300, years: equalSteps(50, 1), vol: 0.2, drift: rate, seed });
      return 0.4 * learnExpiries(paths, { rate })[0].value(american('put', 100));
    });
    expect(mean(prices)).toBeLessThan(2.314 + 2 * Math.sqrt(variance(prices) / prices.length));
    expect(mean(prices)).toBeGreaterThan(0.97 * 2.314);
  },
);

describe('on paths of 25 steps', () => {
  const years = equalSteps(25, 0.5);
  const paths = lognormalPaths({ count: 8000, years, vol: 0.2, drift: rate });

  test('the hedge stops where the holder exercises', () => {
    const [expiry] = learnExpiries(paths, { rate });
    const [put] = expiry.price([american('put', 108)]);
    expect([put.exercisesAt(15, 90), put.exercisesAt(15, 105)]).toEqual([true, false]);
    expect([put.valueAt(15, 90), put.hedgeAt(15, 90)]).toEqual([18, -1]);
    const fresh = lognormalPaths({ count: 400, years, vol: 0.2, drift: rate, seed: 2 });
    const costs = Array.from({ length: fresh.count }, (_, path) => {
      const spot = (step) => fresh.prices[step * fresh.count + path];
      const today = (step, money) => money * Math.exp(-rate * years[step]);
      let step = 0;
      let gains = 0;
      for (; step < 25 && !put.exercisesAt(step, spot(step)); step++)
        gains += put.hedgeAt(step, spot(step)) * (today(step + 1, spot(step + 1)) - today(step, spot(step)));
      return today(step, Math.max(108 - spot(step), 0)) - gains;
    });
    expect(Math.abs(mean(costs) - put.price)).toBeLessThan((3 * put.hedgeRisk) / 20);
    expect(Math.abs(Math.sqrt(variance(costs)) / put.hedgeRisk - 1)).toBeLessThan(0.12);
    expect(Math.sqrt(variance(put.hedgingErrors()))).toBeCloseTo(put.hedgeRisk, 4);
  });

  test('where exercise cannot pay, the result is the European one', () => {
    const [call, held] = learnExpiries(paths, { rate })[0].price([
      american('call', 90),
      { right: 'call', strike: 90 },
    ]);
    const { price, delta, hedgeRisk } = held;
    expect(call).toMatchObject({ price, delta, hedgeRisk, earlyExercise: { premium: 0, now: false } });
  });
});

// Haug, Haug and Lewis's integral, second-hand from jherekhealy/AQFED.jl.
test('European calls over a cash dividend of 7 have the published values', () => {
  const count = 20_000;
  const paths = lognormalPaths({ count, years: equalSteps(50, 1), vol: 0.3, drift: rate });
  const exDate = paths.prices.slice(25 * count, 26 * count);
  for (let at = 25 * count; at < paths.prices.length; at++) paths.prices[at] *= 1 - 7 / exDate[at % count];
  const [expiry] = learnExpiries(paths, { rate, dividends: [{ years: 0.5, amount: 7 }] });
  for (const [strike, published] of [
    [50, 46.225952],
    [100, 11.106242],
    [150, 1.470712],
    [200, 0.160225],
  ]) {
    const [{ price, standardError }] = expiry.price([{ right: 'call', strike }]);
    expect(Math.abs(price - published)).toBeLessThan(4 * standardError);
    expect(standardError).toBeLessThan(0.015);
  }
});
