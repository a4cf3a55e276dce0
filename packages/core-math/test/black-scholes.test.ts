import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { blackScholes, impliedVolatility } from '../src/index.js';

const between = (low, high) => fc.integer({ min: 0, max: 1e6 }).map((n) => low * (high / low) ** (n / 1e6));
const options = fc.record({
  right: fc.constantFrom('call', 'put'),
  spot: fc.constant(100),
  strike: between(30, 300),
  years: between(1e-5, 3),
  vol: between(0.02, 4),
  rate: fc.constantFrom(-0.01, 0, 0.08),
  dividend: fc.constantFrom(0, 0.03),
});

describe('blackScholes', () => {
  // Haug's values, as used in QuantLib's test-suite/europeanoption.cpp.
  test.each([
    ['price', 'call', 60, 65, 0, 0.08, 0.25, 0.3, 2.1334],
    ['price', 'put', 100, 95, 0.05, 0.1, 0.5, 0.2, 2.4648],
    ['price', 'call', 19, 19, 0.1, 0.1, 0.75, 0.28, 1.7011],
    ['price', 'put', 19, 19, 0.1, 0.1, 0.75, 0.28, 1.7011],
    ['delta', 'call', 105, 100, 0.1, 0.1, 0.5, 0.36, 0.5946],
    ['delta', 'put', 105, 100, 0.1, 0.1, 0.5, 0.36, -0.3566],
    ['gamma', 'call', 55, 60, 0, 0.1, 0.75, 0.3, 0.0278],
    ['gamma', 'put', 55, 60, 0, 0.1, 0.75, 0.3, 0.0278],
    ['vega', 'call', 55, 60, 0, 0.1, 0.75, 0.3, 18.9358],
    ['vega', 'put', 55, 60, 0, 0.1, 0.75, 0.3, 18.9358],
  ])('%s of a %s at spot %f, strike %f', (field, right, spot, strike, dividend, rate, years, vol, value) => {
    const result = blackScholes({ right, spot, strike, dividend, rate, years, vol });
    expect(Math.abs(result[field] - value)).toBeLessThan(1e-4);
  });

  test('the greeks satisfy the pricing equation', () => {
    fc.assert(
      fc.property(options, (option) => {
        const { spot, vol, rate, dividend } = option;
        const { price, delta, gamma, theta } = blackScholes(option);
        const growth = theta + (rate - dividend) * spot * delta + ((vol * spot) ** 2 * gamma) / 2;
        expect(growth).toBeCloseTo(rate * price, 8);
      }),
      { seed: 1 },
    );
  });

  test.each([
    [{ years: 0, vol: 0.3, strike: 100 }, 0, 0.5],
    [{ years: 0, vol: 0.3, strike: 90 }, 10, 1],
    [{ years: 1, vol: 0, strike: 100 }, 0, 0.5],
    [{ years: 1, vol: 0, strike: 110 }, 0, 0],
  ])('with nothing left uncertain (%o) it is the payoff', (terms, price, delta) => {
    const value = blackScholes({ right: 'call', spot: 100, ...terms });
    expect(value).toMatchObject({ price, delta });
    expect(Object.values(value).every(Number.isFinite)).toBe(true);
  });
});

describe('impliedVolatility', () => {
  test('recovers the volatility wherever the price still holds it', () => {
    fc.assert(
      fc.property(options, (option) => {
        const { price, vega } = blackScholes(option);
        fc.pre(price > 1e-250 && vega * option.vol > 1e-6 * price);
        expect(impliedVolatility({ ...option, price }) / option.vol).toBeCloseTo(1, 6);
      }),
      { seed: 1, numRuns: 3000 },
    );
  });

  test.each([
    ['at intrinsic value', { price: 50 }],
    ['below it', { price: 49 }],
    ['at the price of the stock', { price: 100 }],
    ['at expiry', { price: 51, years: 0 }],
    ['of a worthless option', { price: 0, strike: 500 }],
    ['of NaN', { price: NaN }],
  ])('is null %s', (_, terms) => {
    expect(impliedVolatility({ right: 'call', spot: 100, strike: 50, years: 0.1, ...terms })).toBeNull();
  });
});
