import { correlation, createRandom, mean, variance } from '@bellwether/core-math';
import { decision } from '@bellwether/forecast';
import { expect, test } from 'vitest';
import { IMITATORS, createScenarios } from '../src/index.js';
import { kernel } from '../src/scenarios/kernel.js';
import { regimesOf } from '../src/scenarios/regimes.js';
import { demo, modelOf } from './markets.js';

test('a decision is the paper’s, and 0 in a halt', () => {
  expect(decision({ open: 10, high: 12, low: 9, close: 9.5, volume: 300 })).toBe(-(300 * 12 * 2) / 3);
  expect(decision({ open: 10, high: 10, low: 10, close: 10, volume: 300 })).toBe(0);
});

test('the kernel moves prices as the plain formula does', () => {
  const count = 64;
  const random = createRandom(1);
  const room = kernel().scratch({
    drawn: count,
    factors: count,
    fasts: count,
    slows: count,
    prices: count,
    next: count,
  });
  for (const array of [room.factors, room.prices]) array.set(array.map(() => 0.5 + random.uniform()));
  room.drawn.set(room.drawn.map(() => 2 * random.normal()));
  for (const array of [room.fasts, room.slows]) array.set(array.map(() => 0.5 * (random.uniform() - 0.5)));
  const fasts = room.fasts.slice();
  const slows = room.slows.slice();
  const addresses = Object.values(room).map(({ byteOffset }) => byteOffset);
  kernel().exports.move(count, 0.05, 0.1, 0.8, 0.9, -0.04, 0.99, -0.01, ...addresses);

  for (const [path, drawn] of room.drawn.entries()) {
    const change = (drawn - 0.1) * 0.8;
    const half = (fasts[path] + slows[path]) / 2;
    const vol = 0.05 * room.factors[path] * (1 + half + half ** 2 / 2) ** 2;
    expect(room.next[path]).toBeCloseTo(room.prices[path] * Math.exp(vol * change - vol ** 2 / 2), 5);
    expect(room.fasts[path]).toBeCloseTo(0.9 * fasts[path] - 0.04 * change, 6);
    expect(room.slows[path]).toBeCloseTo(0.99 * slows[path] - 0.01 * change, 6);
  }
});

test('the kernel draws evenly from a path’s own regime, independently, and leaves it by the chance given', () => {
  const count = 100_000;
  const room = kernel().scratch({ changes: 4 * 256, even: count, odd: count, regimes: count, drawn: count });
  room.changes.set(room.changes.map((_, index) => index));
  room.even.fill(0.25);
  room.odd.fill(0);
  const regimes = new Int32Array(room.regimes.buffer, room.regimes.byteOffset, count);
  const [first, second] = [1, 2].map((key) => {
    regimes.fill(2);
    kernel().exports.imitate(
      count,
      12345 * key,
      678 * key,
      ...Object.values(room).map(({ byteOffset }) => byteOffset),
    );
    return room.drawn.slice();
  });

  const noise = 4 / Math.sqrt(count);
  expect(new Set(first)).toEqual(new Set(room.changes.subarray(512, 768)));
  expect(Math.abs(mean(first) - 639.5)).toBeLessThan(74 * noise);
  expect(Math.abs(mean(regimes) - 2.25)).toBeLessThan(0.44 * noise);
  for (const [a, b] of [
    [first, second],
    [first.subarray(1), first.subarray(0, -1)],
    [second, regimes],
  ]) {
    expect(Math.abs(correlation(a, b))).toBeLessThan(noise);
  }
});

const model = modelOf(demo('2025-03-03T00:00Z', '2025-03-11T15:30Z'));

test('no regime drifts, so yesterday’s trend is no sure profit', () => {
  for (const imitator of Object.values(IMITATORS)) {
    for (const { changes } of [...model.fit.past.episodes, model.fit.running].flatMap((episode) =>
      regimesOf(episode, imitator),
    ))
      expect(mean(changes)).toBeCloseTo(0, 6);
  }
});

test('imitation and bootstrap give the same variance, which is the forecast’s', () => {
  const count = 30_000;
  const [imitated, resampled] = Object.values(IMITATORS).map((imitator) => {
    const { prices } = createScenarios({ ...model, imitator }, model.fit).sample(
      count,
      Date.parse('2025-03-11T17:00Z'),
    );
    return variance(prices.subarray(-count));
  });
  expect(imitated / resampled).toBeCloseTo(1, 1);
});
