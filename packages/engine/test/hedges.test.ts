import { mean, variance } from '@bellwether/core-math';
import { BAR_MS } from '@bellwether/market';
import { expect, test } from 'vitest';
import { createScenarios, observe, quoteChain } from '../src/index.js';
import { quoteOutlook } from '../src/quote-chain.js';
import { demo, modelOf } from './markets.js';

const bars = demo('2025-02-10T00:00Z', '2025-03-11T20:00Z');
const until = (time) => bars.filter((bar) => bar.time + BAR_MS <= Date.parse(time));
const morning = modelOf(until('2025-03-11T14:00Z'), { paths: 200, episodes: 3 });

test.each(['16:30', '19:50', '19:55', '20:00'])(
  'at %s UTC, delta on 200 paths is steady, and deltaError says how far it is from that on many',
  (time) => {
    const model = observe(morning, until(`2025-03-11T${time}Z`));
    const calls = [0.985, 1, 1.015].map((share) => ({ right: 'call', strike: share * model.fit.spot }));
    const quote = (change) =>
      createScenarios({ ...model, settings: { ...model.settings, ...change } }, model.fit)
        .expiry(Date.parse('2025-03-12T20:00Z'))
        .price(calls);
    const limit = quote({ paths: 20_000 });
    const runs = Array.from({ length: 20 }, (_, seed) => quote({ seed }));
    expect(Math.sqrt(variance(runs.map((run) => run[1].delta)))).toBeLessThan(0.015);
    const rootMeanSquare = (of) =>
      Math.sqrt(mean(runs.flatMap((run) => run.map(of)).map((each) => each ** 2)));
    const missed = rootMeanSquare(({ delta }, index) => delta - limit[index].delta);
    expect(Math.abs(Math.log(rootMeanSquare(({ deltaError }) => deltaError) / missed))).toBeLessThan(
      Math.log(2.5),
    );
  },
);

test('a quote never gains from its own impact', () => {
  const model = modelOf(bars.slice(-390), { paths: 200, episodes: 1, impact: 0.2, shares: 100 });
  const request = { expiries: ['2025-03-12'], rights: ['call'], strikes: [model.fit.spot] };
  const [plain] = quoteChain({ ...model, settings: { ...model.settings, impact: 0 } }, request).quotes;
  const scenarios = createScenarios(model, model.fit);
  const [costly, gaining] = [1, -1].map((sign) => {
    const impact = (...contract) => ({ cost: sign * scenarios.impact(...contract).cost, converged: true });
    return quoteOutlook({ model, scenarios: { ...scenarios, impact } }, request).quotes[0];
  });
  expect(costly.ask).toBeGreaterThan(plain.ask);
  expect(costly.bid).toBeLessThan(plain.bid);
  expect(costly.warning).toBeUndefined();
  expect(gaining).toEqual({
    ...plain,
    impact: { cost: 0, converged: true },
    warning: expect.stringContaining('in our favour'),
  });
});

test('an expired quote says so if its closing bar is missing', () => {
  const request = { expiries: ['2025-03-07'], strikes: [100], rights: ['call'] };
  const cut = bars.filter(
    ({ time }) => time < Date.parse('2025-03-07T20:00Z') || time > Date.parse('2025-03-08'),
  );
  const { quotes } = quoteChain(morning, request);
  expect(quotes[0].warning).toBeUndefined();
  const chain = quoteChain(modelOf(cut), request);
  expect(chain.quotes[0].warning).toMatch(/closing bar .* is missing.* 2025-03-07T20:00/);
  expect(chain.warnings).toContain(chain.quotes[0].warning);
});
