import { mean, variance } from '@bellwether/core-math';
import { BAR_MS } from '@bellwether/feed';
import { describe, expect, test } from 'vitest';
import { createScenarios, observe, quoteChain } from '../src/index.js';
import { demo, modelOf } from './markets.js';

const bars = demo('2025-02-10T00:00Z', '2025-03-11T20:00Z');
const until = (time) => bars.filter((bar) => bar.time + BAR_MS <= Date.parse(time));
const morning = modelOf(until('2025-03-11T14:00Z'), { paths: 200, episodes: 3 });

describe.each(['16:30', '19:45', '19:50', '19:55', '20:00'])('at %s UTC, on 200 paths', (time) => {
  test('delta is steady from seed to seed, and deltaError says how steady', () => {
    const model = observe(morning, until(`2025-03-11T${time}Z`));
    const quotes = Array.from({ length: 20 }, (_, seed) => {
      const scenarios = createScenarios({ ...model, settings: { ...model.settings, seed } }, model.fit);
      return scenarios.expiry(Date.parse('2025-03-12T20:00Z')).price([{ right: 'call', strike: model.fit.spot }])[0];
    });
    const spread = Math.sqrt(variance(quotes.map(({ delta }) => delta)));
    expect(spread).toBeLessThan(0.015);
    expect(Math.abs(Math.log(mean(quotes.map(({ deltaError }) => deltaError)) / spread))).toBeLessThan(Math.log(2.5));
  });
});

test('a quote never gains from its own impact', () => {
  // With each open moved to the other side of its close, decisions change sign, and so does the learned response.
  const contrary = bars.map((bar, index) => ({ ...bar, open: index > 0 ? 2 * bar.close - bar.open : bar.open })).map(
    (bar) => ({ ...bar, high: Math.max(bar.high, bar.open), low: Math.min(bar.low, bar.open) }),
  );
  const warned = [bars, contrary].flatMap((history) => {
    const request = { expiries: ['2025-03-12'], rights: ['call'], strikes: [history.at(-1).close] };
    const [[plain], [pushed]] = [0, 0.2].map(
      (impact) => quoteChain(modelOf(history.slice(-390), { paths: 200, episodes: 1, impact, shares: 1e4 }), request).quotes,
    );
    expect(pushed.impact.converged).toBe(true);
    expect(pushed.ask).toBeGreaterThanOrEqual(plain.ask);
    expect(pushed.bid).toBeLessThanOrEqual(plain.bid);
    expect(pushed.impact.cost === 0).toBe(pushed.warning !== undefined);
    return pushed.warning ?? [];
  });
  expect(warned).toEqual([expect.stringContaining('in our favour')]);
});

test('an expired quote says so if its closing bar is missing', () => {
  const request = { expiries: ['2025-03-07'], strikes: [100], rights: ['call'] };
  const cut = bars.filter(({ time }) => time < Date.parse('2025-03-07T20:00Z') || time > Date.parse('2025-03-08'));
  const { quotes, warnings } = quoteChain(morning, request);
  expect([quotes[0].warning, warnings]).toEqual([undefined, undefined]);
  const chain = quoteChain(modelOf(cut), request);
  expect(chain.quotes[0].warning).toMatch(/closing bar .* is missing.* 2025-03-07T20:00/);
  expect(chain.warnings).toContain(chain.quotes[0].warning);
});
