import { expect, test } from 'vitest';
import { correlation, mean, quantile, variance } from '../src/index.js';

test('Anscombe’s first set has its published moments', () => {
  const xs = [10, 8, 13, 9, 11, 14, 6, 4, 12, 7, 5];
  const ys = [8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68];
  expect([mean(xs), variance(xs)]).toEqual([9, 11]);
  expect(correlation(xs, ys)).toBeCloseTo(0.816, 3);
});

test('variance survives a large offset, and is exactly 0 of equal values', () => {
  expect(variance([1e9 - 1, 1e9, 1e9 + 1])).toBe(1);
  expect(variance(Array(77).fill(0.1))).toBe(0);
  expect(correlation([0.1, 0.1, 0.1], [1, 2, 3])).toBe(0);
});

test('quantiles interpolate', () => {
  expect([0, 0.25, 0.5, 1].map((p) => quantile([1, 2, 4], p))).toEqual([1, 1.5, 2, 4]);
  expect(quantile([], 0.5)).toBeNaN();
});
