import fc from 'fast-check';
import { expect, test } from 'vitest';
import { normalCdf, normalPdf, normalQuantile } from '../src/index.js';

// Computed in 60-digit decimal arithmetic.
test.each([
  [-0.3, 0.3820885778110474],
  [-1, 0.15865525393145705],
  [-2.53, 0.005703126332950699],
  [-3.97, 3.5936315902853785e-5],
  [-5, 2.866515718791939e-7],
  [-7.99, 6.746937686753559e-16],
  [-8.01, 5.73542218025806e-16],
  [-12.7, 2.95648536485205e-37],
  [-20, 2.7536241186062337e-89],
  [-37.1, 1.4047119663106221e-301],
])('the lower tail at %f keeps its digits', (x, expected) => {
  expect(Math.abs(normalCdf(x) / expected - 1)).toBeLessThan(1e-14);
  expect(normalCdf(-x)).toBeCloseTo(1 - expected, 14);
});

test('the ends are exact, and NaN stays NaN', () => {
  expect([-Infinity, 0, Infinity, NaN].map(normalCdf)).toEqual([0, 0.5, 1, NaN]);
  expect([0, 0.5, 1, -1, 2].map(normalQuantile)).toEqual([-Infinity, 0, Infinity, NaN, NaN]);
  expect(normalPdf(Infinity)).toBe(0);
});

test('the quantile inverts the distribution function', () => {
  expect(normalQuantile(0.975)).toBeCloseTo(1.959963984540054, 14);
  fc.assert(
    fc.property(fc.integer({ min: -37_000, max: 2000 }), (thousandths) => {
      expect(normalQuantile(normalCdf(thousandths / 1000))).toBeCloseTo(thousandths / 1000, 12);
    }),
    { seed: 1, numRuns: 500 },
  );
});
