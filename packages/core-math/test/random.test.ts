import { expect, test } from 'vitest';
import { correlation, createRandom, mean, normalCdf, variance } from '../src/index.js';

const COUNT = 40_000;
const draws = (draw, count = COUNT) => Float64Array.from({ length: count }, (_, i) => draw(i));
const firstFew = (random) => draws(() => random.uniform(), 4);

/** Kolmogorov's statistic, which exceeds 1.95 once in a thousand samples. */
function distanceFromUniform(values) {
  const gaps = values.sort().map((value, i) => Math.abs(value - (i + 0.5) / COUNT));
  return Math.sqrt(COUNT) * gaps.reduce((a, b) => Math.max(a, b));
}

test('a seed fixes the stream', () => {
  expect(firstFew(createRandom(7))).toEqual(firstFew(createRandom(7)));
  expect(firstFew(createRandom(7))).not.toEqual(firstFew(createRandom(7 + 2 ** 32)));
});

test('splitting neither depends on the parent’s position nor moves it', () => {
  const used = createRandom(1);
  used.normal();
  expect(firstFew(used.split('a'))).toEqual(firstFew(createRandom(1).split('a')));
  const parent = createRandom(1);
  parent.split(3);
  expect(firstFew(parent)).toEqual(firstFew(createRandom(1)));
});

test('labels differ by type and by order', () => {
  const root = createRandom(1);
  const streams = [root, root.split(1), root.split('1'), root.split(1).split(2), root.split(2).split(1)];
  expect(new Set(streams.map((stream) => stream.uniform())).size).toBe(streams.length);
});

test('uniform and normal draws follow their laws', () => {
  const random = createRandom(1);
  expect(distanceFromUniform(draws(() => random.uniform()))).toBeLessThan(1.95);
  expect(distanceFromUniform(draws(() => normalCdf(random.normal())))).toBeLessThan(1.95);
  expect(new Set(draws(() => random.integer(3), 100))).toEqual(new Set([0, 1, 2]));
});

test('the first draws of neighbouring streams are uniform and unrelated', () => {
  const root = createRandom(1);
  const first = draws((label) => root.split(label).uniform());
  expect(Math.abs(correlation(first.subarray(1), first.subarray(0, -1)))).toBeLessThan(4 / Math.sqrt(COUNT));
  expect(distanceFromUniform(first)).toBeLessThan(1.95);
});

test.each([0.3, 1, 1000])('gamma(%f) has that mean and variance', (shape) => {
  const random = createRandom(1);
  const values = draws(() => random.gamma(shape));
  expect(Math.abs(mean(values) - shape)).toBeLessThan(4 * Math.sqrt(shape / COUNT));
  expect(Math.abs(variance(values) / shape - 1)).toBeLessThan(4 * Math.sqrt((2 + 6 / shape) / COUNT));
});
