import { blackScholes, mean, variance } from '@bellwether/core-math';
import { YEAR_MS } from '@bellwether/market';
import { lognormalBars } from '@bellwether/testing';
import { describe, expect, test } from 'vitest';
import { IMITATORS, createScenarios, observe, quoteChain } from '../src/index.js';
import { demo, modelOf, nyse, scaled } from './markets.js';

const atTheMoney = (model, expiries) =>
  quoteChain(model, { expiries, strikes: [model.fit.spot], rights: ['call'] }).quotes;

describe.each([
  [0.12, 0],
  [1.5, 0],
  [0.3, 5],
])('bars of constant volatility %s, with gaps of %s bars’ deviation', (vol, gap) => {
  const deviation = vol / Math.sqrt(252 * 78);
  // 25 sessions, then to 11:30 on Tuesday 2025-03-11.
  const bars = lognormalBars({
    calendar: nyse,
    from: '2025-02-03',
    sessions: 26,
    deviation,
    gapDeviation: gap * deviation,
  }).slice(0, -54);
  const squares = bars.slice(1).map((bar, index) => Math.log(bar.close / bars[index].close) ** 2);
  const [bar, night] = [false, true].map((isNight) =>
    mean(squares.filter((_, index) => (index % 78 === 77) === isNight)),
  );

  test('are priced within 7% of Black-Scholes at the realised variance', () => {
    const model = modelOf(bars, {});
    const quotes = atTheMoney(model, ['2025-03-11', '2025-03-12', '2025-03-18', '2025-06-11']);
    for (const [index, nights] of [0, 1, 5, 64].entries()) {
      const total = 54 * bar + nights * (77 * bar + night);
      const { spot } = model.fit;
      const truth = blackScholes({ right: 'call', spot, strike: spot, years: 1, vol: Math.sqrt(total) });
      expect(Math.abs(quotes[index].price / truth.price - 1)).toBeLessThan(0.07);
      expect(Math.abs(quotes[index].delta - truth.delta)).toBeLessThan(0.02);
      expect(Math.abs(quotes[index].gamma / truth.gamma - 1)).toBeLessThan(0.2);
    }
  });
});

test('on normal bars, imitation keeps the tails, and so the hedge’s risk', () => {
  const bars = lognormalBars({ calendar: nyse, from: '2025-02-03', sessions: 26, deviation: 0.002 });
  const model = modelOf(bars.slice(0, -39), {});
  const [imitated, resampled] = [model, { ...model, imitator: IMITATORS.bootstrap }].map((each) => {
    const [{ hedgeRisk, price }] = atTheMoney(each, ['2025-03-11']);
    return hedgeRisk / price;
  });
  expect(imitated / resampled).toBeCloseTo(1, 1);
  // Derman and Kamal's limit for many hedges. The kurtosis of so few bars alone moves the risk by about 3%.
  expect(Math.abs(imitated / Math.sqrt(Math.PI / 4 / 39) - 1)).toBeLessThan(0.1);
});

test('after weeks of constant volatility, one wild hour raises the price', () => {
  const calm = lognormalBars({ calendar: nyse, from: '2025-02-10', sessions: 20, deviation: 0.001 });
  const model = modelOf(calm);
  const volAfter = (deviation, seed) => {
    const hour = lognormalBars({ calendar: nyse, from: '2025-03-11', sessions: 1, deviation, seed }).slice(
      0,
      13,
    );
    return atTheMoney(observe(model, scaled(hour, calm.at(-1).close / 100)), ['2025-03-11'])[0].impliedVol;
  };
  expect(
    mean(Array.from({ length: 40 }, (_, seed) => volAfter(0.003, seed) / volAfter(0.001, seed))),
  ).toBeGreaterThan(1.5);
});

describe('on the demo market', () => {
  const bars = demo('2025-02-03T00:00Z', '2025-03-11T15:30Z');
  const model = modelOf(bars, {});

  test('prices ten times as high give quotes ten times as high', () => {
    const [once] = atTheMoney(model, ['2025-03-14']);
    const [tenfold] = atTheMoney(modelOf(scaled(bars, 10), {}), ['2025-03-14']);
    for (const field of ['price', 'bid', 'ask', 'hedgeRisk', 'theta', 'vega'])
      expect(tenfold[field] / once[field]).toBeCloseTo(10, 4);
    expect(tenfold.delta).toBeCloseTo(once.delta, 5);
  });

  test('the seed moves the price by under 1.5%, as the standard error says', () => {
    const runs = Array.from({ length: 30 }, (_, seed) =>
      atTheMoney({ ...model, fit: { ...model.fit }, settings: { ...model.settings, seed } }, [
        '2025-03-11',
        '2025-03-12',
      ]),
    );
    for (const expiry of [0, 1]) {
      const prices = runs.map((quotes) => quotes[expiry].price);
      const spread = Math.sqrt(variance(prices));
      expect(spread / mean(prices)).toBeLessThan(0.015);
      expect(Math.abs(Math.log(runs[0][expiry].standardError / spread))).toBeLessThan(Math.LN2);
    }
  });

  test('paths grow at the rate, have fat tails, and are skewed to the downside', () => {
    const count = 20_000;
    const expiry = Date.parse('2025-03-13T20:00Z');
    const { prices } = createScenarios(
      { ...model, settings: { ...model.settings, rate: 0.4 } },
      model.fit,
    ).sample(count, expiry);
    const returns = Array.from(prices.subarray(-count), (price) => Math.log(price / model.fit.spot));
    const centre = mean(returns);
    const spread = Math.sqrt(variance(returns));
    const moment = (power) => mean(returns.map((value) => ((value - centre) / spread) ** power));
    expect(
      Math.abs(Math.log(mean(returns.map(Math.exp))) - (0.4 * (expiry - model.time)) / YEAR_MS),
    ).toBeLessThan((4 * spread) / Math.sqrt(count));
    expect(moment(3)).toBeLessThan(0);
    expect(moment(4)).toBeGreaterThan(3.2);
  });

  test('theta is all of the time value on the last day, and about a day’s share of it before', () => {
    const [today, later] = atTheMoney(model, ['2025-03-11', '2025-03-25']);
    expect(today.theta).toBeCloseTo(-today.price, 10);
    expect(-later.theta / later.price).toBeGreaterThan(0.02);
    expect(-later.theta / later.price).toBeLessThan(0.1);
  });

  test('the charge either side is a quarter of the risk, or risk aversion times its square', () => {
    const [plain] = atTheMoney(model, ['2025-03-12']);
    const [averse] = atTheMoney({ ...model, settings: { ...model.settings, riskAversion: 0.1 } }, [
      '2025-03-12',
    ]);
    expect([plain.ask - plain.price, plain.price - plain.bid]).toEqual([
      expect.closeTo(plain.hedgeRisk / 4, 10),
      expect.closeTo(plain.hedgeRisk / 4, 10),
    ]);
    expect(averse.ask - averse.price).toBeCloseTo(0.1 * plain.hedgeRisk ** 2, 10);
  });

  test('market impact is absent at 0, and at first in proportion to the shares', () => {
    const withImpact = (impact, shares) =>
      atTheMoney({ ...model, settings: { ...model.settings, impact, shares } }, ['2025-03-11'])[0];
    expect(withImpact(0, 1e6)).toEqual(atTheMoney(model, ['2025-03-11'])[0]);
    const [few, many] = [10, 100].map((shares) => withImpact(0.2, shares));
    expect(few.impact.converged).toBe(true);
    expect(many.impact.cost / few.impact.cost).toBeCloseTo(10, 0);
    expect(many.price).toBeCloseTo(withImpact(0, 1).price + many.impact.cost, 10);
  });
});
