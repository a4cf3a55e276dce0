import { blackScholes, mean, variance } from '@bellwether/core-math';
import { newsBefore } from '@bellwether/forecast';
import { createCalendar } from '@bellwether/market';
import { lognormalBars } from '@bellwether/testing';
import { describe, expect, test } from 'vitest';
import { createModel, createScenarios, observe, quoteChain } from '../src/index.js';
import { demo, modelOf, nyse, scaled } from './markets.js';

const SETTINGS = { paths: 2000, episodes: 2 };
const closeOn = (date) => nyse.sessionOn(date).close;
const earnings = (date, value?) => ({ symbol: 'TEST', kind: 'earnings', time: closeOn(date), value });
const call = (model, expiry) =>
  quoteChain(model, { expiries: [expiry], strikes: [model.fit.spot], rights: ['call'] }).quotes[0];
const knowing = (model, ...events) => observe(model, { events });
const gapped = (bars, from, factor) => bars.flatMap((bar) => (bar.time < from ? bar : scaled([bar], factor)));

// To 11:30 on a Tuesday.
const bars = demo('2025-02-03T00:00Z', '2025-03-11T15:30Z');
const model = modelOf(bars, SETTINGS);

describe('earnings to come', () => {
  test('raise the expiries that cross them, and their risk, and leave the others alone', () => {
    const warned = knowing(model, earnings('2025-03-12'));
    expect(call(warned, '2025-03-12')).toEqual(call(model, '2025-03-12'));
    const [before, after] = [model, warned].map((each) => call(each, '2025-03-13'));
    expect(after.price).toBeGreaterThan(1.8 * before.price);
    expect(after.hedgeRisk).toBeGreaterThan(3 * before.hedgeRisk);
    expect(warned.fit.running).toBe(model.fit.running);
  });

  test.each([0.05, 0.3])('move the price by their value, %s, with fat tails and no drift', (value) => {
    const count = 4000;
    const warned = knowing(model, earnings('2025-03-11', value));
    const until = nyse.sessionOn('2025-03-12').open + 300_000;
    const [plain, moved] = [model, warned].map((each) =>
      createScenarios(each, each.fit).sample(count, until).prices.subarray(-count),
    );
    const factors = moved.map((price, path) => price / plain[path]);
    const moves = factors.map(Math.log);
    const centre = mean(moves);
    expect(mean(factors)).toBeCloseTo(1, 5);
    expect(Math.sqrt(variance(moves)) / value).toBeCloseTo(1, 1);
    expect(mean(moves.map((move) => (move - centre) ** 4)) / variance(moves) ** 2).toBeGreaterThan(4.5);
    expect(newsBefore(warned.fit, until)).toEqual([earnings('2025-03-11', value)]);
  });

  test('cost what they should on bars of constant volatility', () => {
    const calm = lognormalBars({ calendar: nyse, from: '2025-02-10', sessions: 20, deviation: 0.0002 });
    const warned = knowing(modelOf(calm, SETTINGS), earnings('2025-03-10', 0.1));
    const { spot } = warned.fit;
    const normal = blackScholes({ right: 'call', spot, strike: spot, years: 1, vol: 0.1 }).price;
    // The mean size of a fat-tailed move is 0.73 deviations, and a normal's 0.80.
    expect(call(warned, '2025-03-11').price / normal).toBeCloseTo(0.73 / 0.8, 1);
  });

  test('count once when given both for the symbol and for all', () => {
    const own = earnings('2025-03-12', 0.05);
    expect(newsBefore(knowing(model, own, { ...own, symbol: undefined }).fit, closeOn('2025-03-14'))).toEqual(
      [own],
    );
  });
});

describe('past earnings', () => {
  const past = earnings('2025-02-12');
  const after = (factor) => modelOf(gapped(bars, past.time, factor), SETTINGS);

  test('stay out of ordinary nights, and size the next report', () => {
    const [small, large] = [1.001, 1.15].map((factor) =>
      knowing(after(factor), past, earnings('2025-05-12')),
    );
    expect(call(large, '2025-03-14').impliedVol / call(small, '2025-03-14').impliedVol).toBeCloseTo(1, 1);
    expect(large.fit.volatility.nights).toHaveLength(model.fit.volatility.nights.length - 1);
    const [low, high] = [small, large].map(({ fit }) => newsBefore(fit, closeOn('2025-05-13')).at(-1).value);
    expect(high).toBeGreaterThan(2 * low);
  });

  test('take their premium with them, but leave that day livelier', () => {
    const report = earnings('2025-03-10');
    const until = (time) => bars.filter((bar) => bar.time < time);
    const [eve, morning] = [report.time, nyse.sessionOn('2025-03-11').open + 1].map((time) =>
      knowing(modelOf(until(time), SETTINGS), report),
    );
    expect(call(morning, '2025-03-11').price).toBeLessThan(0.5 * call(eve, '2025-03-11').price);
    expect(call(morning, '2025-03-11').price).toBeGreaterThan(
      1.2 * call(knowing(morning), '2025-03-11').price,
    );
  });
});

test('a Fed day is priced by how the symbol moved on the last one, and a user’s value replaces it', () => {
  const quiet = demo('2025-01-21T00:00Z', '2025-03-19T15:00Z');
  const statement = Date.parse('2025-01-29T19:00Z');
  const lively = quiet.map((bar) =>
    bar.time >= statement && bar.time < statement + 7.2e6
      ? { ...bar, high: bar.high * 1.01, low: bar.low / 1.01 }
      : bar,
  );
  const premium = (of, fedDays) => call(modelOf(of, { ...SETTINGS, fedDays }), '2025-03-19').price;
  const both = ['2025-01-29', '2025-03-19'];
  const rising = [
    premium(quiet, []),
    premium(quiet, both),
    premium(quiet, both.slice(1)),
    premium(lively, both),
  ];
  expect(rising.toSorted((a, b) => a - b)).toEqual(rising);
  expect(rising[3] / rising[0]).toBeGreaterThan(1.5);

  const own = { kind: 'fed', time: Date.parse('2025-03-19T18:00Z'), value: 0.01 };
  expect(newsBefore(knowing(modelOf(quiet), own).fit, closeOn('2025-03-19'))).toEqual([own]);
});

test('only a stock with no coming earnings date is told so', () => {
  const notes = ({ warnings }) => warnings.filter((warning) => warning.includes('earnings'));
  expect(notes(model)).toHaveLength(1);
  expect(notes(knowing(model, earnings('2025-02-12')))).toEqual(notes(model));
  expect(notes(knowing(model, earnings('2025-05-12')))).toEqual([]);
  const crypto = createCalendar('crypto');
  for (const [symbol, calendar] of [
    ['SPY', nyse],
    ['SPX', nyse],
    ['^GSPC', nyse],
    ['BTCUSDT', crypto],
  ]) {
    const short = demo('2025-03-05T00:00Z', '2025-03-07T00:00Z', calendar);
    expect(notes(observe(createModel({ symbol, calendar }), short))).toEqual([]);
  }
});
