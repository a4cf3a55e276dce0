import { blackScholes, createRandom, impliedVolatility, mean, normalQuantile } from '@bellwether/core-math';
import { DEFAULT_COEFFICIENTS, persistence, volatilityOfVolatilityOf } from '@bellwether/forecast';
import { lognormalBars } from '@bellwether/testing';
import { describe, expect, test } from 'vitest';
import { createModel, createScenarios, observe } from '../src/index.js';
import { demo, modelOf, nyse, scaled } from './markets.js';

const scoreOf = ({ right, strike, price }, spot) => {
  const option = { right, strike, spot, years: 1 };
  const { delta } = blackScholes({ ...option, vol: impliedVolatility({ ...option, price }) });
  return normalQuantile(right === 'call' ? delta : 1 + delta);
};

describe('with a strong leverage effect', () => {
  const fast = 0.4;
  const slow = 0.3;
  const { leverage } = DEFAULT_COEFFICIENTS;
  const coefficients = {
    ...DEFAULT_COEFFICIENTS,
    leverage: { fast: { ...leverage.fast, mean: fast }, slow: { ...leverage.slow, mean: slow }, gain: 0 },
  };
  const barVariance = 1e-6;
  const model = observe(
    createModel({
      symbol: 'TEST',
      calendar: nyse,
      settings: { paths: 400, episodes: 2, rate: 0 },
      coefficients,
      forecaster: () => () => barVariance,
    }),
    demo('2025-02-03T00:00Z', '2025-03-11T13:35Z'),
  );
  const { spot, volatility } = model.fit;
  const flat = {
    ...model.fit,
    volatility: { ...volatility, clustering: 1, seasonality: () => new Float64Array(78).fill(1) },
  };
  const learned = (expiry, rate = 0) =>
    createScenarios({ ...model, settings: { ...model.settings, rate } }, flat).expiry(Date.parse(expiry));

  /** What a call at the money pays after 77 bars, the first of which moves by `first` deviations. */
  function payoffAfter(first, changes) {
    const kept = persistence(78);
    let logPrice = 0;
    let fastPart = 0;
    let slowPart = 0;
    for (const change of [first, ...changes]) {
      const vol = Math.sqrt(barVariance) * Math.exp(fastPart + slowPart);
      logPrice += vol * change - vol ** 2 / 2;
      fastPart = kept.fast * fastPart - (fast * change) / Math.sqrt(78);
      slowPart = kept.slow * slowPart - (slow * change) / Math.sqrt(78);
    }
    return Math.max(Math.expm1(logPrice), 0);
  }

  test('delta is halfway from Black-Scholes’ to the hedge of least risk, as brute force finds it', () => {
    const random = createRandom(1);
    const slopes = Array.from({ length: 10_000 }, () => {
      const changes = Array.from({ length: 76 }, () => random.normal());
      const pairs = [changes, changes.map((change) => -change)];
      return (
        mean(pairs.map((own) => payoffAfter(1, own) - payoffAfter(-1, own))) / (2 * Math.sqrt(barVariance))
      );
    });
    const [call] = learned('2025-03-11T20:00Z').price([{ right: 'call', strike: spot }]);
    const plain = scoreOf(call, spot);
    const share = (normalQuantile(call.delta) - plain) / (normalQuantile(mean(slopes)) - plain);
    expect(mean(slopes)).toBeLessThan(0.47);
    expect(Math.abs(share - 0.5)).toBeLessThan(0.1);
    expect(call.hedgeAt(0, spot)).toBe(call.delta);
  });

  const strikes = Array.from({ length: 241 }, (_, rung) => spot * Math.exp((rung - 120) / 1000));

  test('on few paths, delta falls with the strike, and agrees with the price far into both wings', () => {
    const puts = learned('2025-03-14T20:00Z').price(strikes.map((strike) => ({ right: 'put', strike })));
    const deltas = puts.map(({ delta }) => delta);
    expect(deltas).toEqual(deltas.toSorted((a, b) => b - a));
    const priced = puts.filter(({ price, strike }) => price - Math.max(strike - spot, 0) > 1e-6 * spot);
    const shifts = priced.map((put) => normalQuantile(1 + put.delta) - scoreOf(put, spot));
    expect(priced.length).toBeGreaterThan(60);
    expect(Math.max(...shifts)).toBeLessThan(0);
    expect(Math.max(...shifts) - Math.min(...shifts)).toBeLessThan(1e-6);
  });

  test('an American put’s delta is the European’s far from exercise, and runs to a whole share', () => {
    const expiry = learned('2025-03-14T20:00Z', 0.05);
    const [european, american] = ['european', 'american'].map((exercise) =>
      expiry.price(strikes.map((strike) => ({ right: 'put', strike, exercise }))).map(({ delta }) => delta),
    );
    for (const [index, delta] of american.entries()) {
      if (strikes[index] <= spot) expect(Math.abs(delta - european[index])).toBeLessThan(0.01);
      expect(delta).toBeLessThan((american[index - 1] ?? 0) + 0.002);
    }
    expect(american.at(-1)).toBe(-1);
  });
});

test('hedge risk rises for a symbol whose sessions surprise the forecast, and covers its errors', () => {
  const random = createRandom(1);
  const bars = [];
  for (let day = 0, close = Date.parse('2025-01-06'); day < 60; day++) {
    const from = new Date(close).toISOString();
    const deviation = 0.001 * Math.exp(0.4 * random.normal());
    const own = lognormalBars({ calendar: nyse, from, sessions: 1, deviation, seed: day });
    bars.push(...scaled(own, (bars.at(-1)?.close ?? 100) / 100));
    ({ close } = nyse.nextSession(close));
  }
  const model = modelOf(bars, { paths: 2000, episodes: 2, fedDays: [] });
  const { lasting, session } = volatilityOfVolatilityOf(model.fit.volatility);
  expect(Math.abs(Math.hypot(lasting, session) - 0.4)).toBeLessThan(0.15);

  // A call at the money costs about as much as the volatility that comes, so its risk is at least that uncertain.
  const [{ price, hedgeRisk }] = createScenarios(model, model.fit)
    .expiry(nyse.nextSession(model.time).close)
    .price([{ right: 'call', strike: model.fit.spot }]);
  expect(hedgeRisk / price).toBeGreaterThan(0.4);

  const pooled = DEFAULT_COEFFICIENTS.volatilityOfVolatility;
  const steady = lognormalBars({ calendar: nyse, from: '2025-01-06', sessions: 30, deviation: 0.001 });
  const { volatility } = modelOf(steady, { episodes: 1, fedDays: [] }).fit;
  expect(volatilityOfVolatilityOf({ ...volatility, clustering: 1 })).toEqual(pooled);
});
