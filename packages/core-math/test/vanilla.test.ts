import fc from 'fast-check';
import { expect, test } from 'vitest';
import { blackScholes, vanillaValue, vanillaVega, vanillaVolatility } from '../src/index.js';

const american = (terms) => ({ exercise: 'american', cashDividends: [], spot: 100, strike: 100, ...terms });
const premiumOf = (option, vol) =>
  vanillaValue(option, vol).price - vanillaValue({ ...option, exercise: 'european' }, vol).price;

// Andersen, Lake and Offengenden (2015), as in QuantLib's test-suite/americanoption.cpp.
test.each([
  [0.05, 0.1069527],
  [0.075, 0.3671112],
])('a put’s premium at a rate of %s is within 4% of %s', (rate, published) => {
  const premium = premiumOf(american({ right: 'put', years: 1, rate, dividend: 0.05 }), 0.25);
  expect(Math.abs(premium / published - 1)).toBeLessThan(0.04);
});

test('a deep call is exercised just before a large dividend, so it is the European call to that time', () => {
  const terms = { right: 'call', strike: 40, rate: 0.05 };
  const option = american({ ...terms, years: 0.5, cashDividends: [{ years: 0.4, amount: 10 }] });
  const toExDate = blackScholes({ ...terms, spot: 100, years: 0.4, vol: 0.2 });
  expect(vanillaValue(option, 0.2).price).toBeCloseTo(toExDate.price, 3);
  expect(vanillaValue(option, 0.2).delta).toBeCloseTo(1, 3);
});

test('on any terms, a price is above its bounds, has its limit at no volatility, and gives its volatility back', () => {
  const terms = fc.record({
    right: fc.constantFrom('call', 'put'),
    strike: fc.integer({ min: 60, max: 150 }),
    years: fc.constantFrom(0.01, 0.3, 2),
    rate: fc.constantFrom(-0.01, 0, 0.05, 0.2),
    dividend: fc.constantFrom(-0.02, 0, 0.06),
    paid: fc.subarray([0, 0.3, 0.31, 1]),
    vol: fc.constantFrom(0.1, 0.3, 1),
  });
  fc.assert(
    fc.property(terms, ({ paid, vol, ...rest }) => {
      const cashDividends = paid.map((share) => ({ years: share * rest.years, amount: 1 }));
      const option = american({ ...rest, cashDividends });
      const { price } = vanillaValue(option, vol);
      const floor = vanillaValue(option, 0).price;
      expect(premiumOf(option, vol)).toBeGreaterThan(-1e-9);
      expect(price).toBeGreaterThan(floor - 1e-9);
      expect(vanillaValue(option, 1e-7).price).toBeCloseTo(floor, 3);
      if (price > floor + 1e-3 && vanillaVega(option, vol) > 0.1)
        expect(vanillaVolatility(option, price)).toBeCloseTo(vol, 4);
    }),
    { seed: 1, numRuns: 1000 },
  );
});
