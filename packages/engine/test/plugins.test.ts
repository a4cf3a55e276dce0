import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { blackScholes } from '@bellwether/core-math';
import { YEAR_MS } from '@bellwether/market';
import { lognormalBars, scratchFolder } from '@bellwether/testing';
import { expect, test } from 'vitest';
import { FORECASTERS, PluginError, fingerprintPlugins, loadPlugins, quoteChain } from '../src/index.js';
import { modelOf, nyse } from './markets.js';

const bars = lognormalBars({
  calendar: nyse,
  from: '2025-03-03',
  sessions: 6,
  deviation: 0.002,
  gapDeviation: 0.005,
});
const model = modelOf(bars.slice(0, -40), { paths: 4000, episodes: 3 });
const { spot, time } = model.fit;
const quotes = (plugins, strikes = [spot], expiry = '2025-03-12') =>
  quoteChain({ ...model, ...plugins }, { expiries: [expiry], strikes, rights: ['call'] }).quotes;

test('a forecaster sets the size: a flat 40% over calendar time gives Black-Scholes at 40%', () => {
  const forecaster =
    () =>
    ({ start, end }) =>
      (0.4 ** 2 * (end - start)) / YEAR_MS;
  const years = (Date.parse('2025-03-12T20:00Z') - time) / YEAR_MS;
  const [{ price, standardError }] = quotes({ forecaster });
  const expected = blackScholes({ right: 'call', spot, strike: spot, years, vol: 0.4 }).price;
  expect(Math.abs(price - expected)).toBeLessThan(4 * standardError);
});

test('steps with no variance add nothing to a price or its hedge', () => {
  const [quiet, still] = [1e-8, 0].map((variance) => {
    const forecaster =
      ({ time }) =>
      ({ end }) =>
        end - time < 3 * 3_600_000 ? variance : 1e-5;
    return quotes({ forecaster })[0];
  });
  expect(Math.abs(still.price - quiet.price)).toBeLessThan(3 * quiet.standardError);
  expect(Math.abs(still.delta - quiet.delta)).toBeLessThan(3 * quiet.deltaError);
});

test('a forecaster can scale the built-in forecast, and sees no bar from the future', () => {
  const forecaster = ({ days, time }) => {
    expect(days.at(-1).bars.at(-1).time).toBe(time - 300_000);
    return ({ variance }) => 4 * variance;
  };
  expect(quotes({ forecaster })[0].impliedVol / quotes({})[0].impliedVol).toBeCloseTo(2, 1);
});

test('the trailing forecaster gives the baseline', () => {
  const [{ price, blackScholes }] = quotes({ forecaster: FORECASTERS.trailing });
  expect(price / blackScholes.price).toBeCloseTo(1, 1);
});

test('an imitator sets the shape alone: its drift and scale drop out, and its skew shows', () => {
  const crashes = [...Array(49).fill(1), -49];
  const wings = (changes) =>
    quotes({ imitator: () => ({ changes }) }, [0.985 * spot, 1.015 * spot], '2025-03-10');
  const [low, high] = wings(crashes);
  expect(low.impliedVol).toBeGreaterThan(1.1 * high.impliedVol);
  expect(wings(crashes.map((change) => 3 + 8 * change))[0].price).toBeCloseTo(low.price, 6);
});

const state = { changes: [-1, 1], leaveChance: 0.1, chances: { first: 0.5, mean: 0.5, newest: 0.5 } };
test.each([
  [{ imitator: () => ({ changes: [NaN] }) }, /On 2025-03-05, the imitator failed: .*finite/],
  [{ imitator: () => [1, 2] }, /must give `changes`/],
  [{ imitator: () => ({ states: [state] }) }, /two `states`/],
  [{ imitator: () => ({ states: [state, { ...state, leaveChance: 2 }] }) }, /leaveChance/],
  [
    { imitator: () => ({ states: [state, { ...state, chances: { ...state.chances, mean: 0.9 } }] }) },
    /sum to 1/,
  ],
  [{ forecaster: () => () => -1 }, /forecaster failed: it gave -1/],
  [{ forecaster: () => () => undefined }, /it gave undefined/],
  [{ forecaster: () => () => 25 }, /from 0 to 1/],
  [{ forecaster: () => 0.01 }, /forecaster failed/],
])('a wrong answer is named, every time that it is asked for: %#', (plugins, message) => {
  const faulty = { ...model, ...plugins };
  expect(() => quoteChain(faulty)).toThrow(message);
  expect(() => quoteChain(faulty)).toThrow(PluginError);
});

test('modules are loaded by path, and told apart by content', async (context) => {
  const folder = scratchFolder(context);
  const module = (name, text) => (writeFileSync(join(folder, name), text), join(folder, name));
  const [one, same, other] = ['1', '1', '2'].map((value, at) =>
    module(`${at}.mjs`, `export default () => ${value};`),
  );

  expect((await loadPlugins({ imitator: other })).imitator()).toBe(2);
  expect(fingerprintPlugins({ imitator: one })).toEqual(fingerprintPlugins({ imitator: same }));
  expect(fingerprintPlugins({ imitator: one })).not.toEqual(fingerprintPlugins({ imitator: other }));
  await expect(loadPlugins({ imitator: 'bootsrap' })).rejects.toThrow(/no such file.*standard and bootstrap/);
  await expect(loadPlugins({ forecaster: module('x.mjs', 'export const x = 1;') })).rejects.toThrow(
    /default export/,
  );
});
