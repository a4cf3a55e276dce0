import { loadTrainer } from '@bellwether/bdnn';
import { demoBars } from '@bellwether/feed';
import { createCalendar } from '@bellwether/market';
import { readBars } from '@bellwether/readers';
import { needData } from '@bellwether/testing';
import { describe, expect, test } from 'vitest';
import { renderReplication, replicate, replicationSchema } from '../src/index.js';

const calendar = createCalendar('nyse');

async function run(bars, terms, trainer) {
  return replicate(
    { symbol: 'XYZ', calendar, bars },
    replicationSchema.parse(terms),
    await loadTrainer(trainer),
  );
}

test('the paper’s GME call', async (context) => {
  const { bars } = await readBars(needData(context, 'gme/GME_5min.csv'), { calendar });
  const { summary } = await run(
    bars,
    { from: '2021-01-26', to: '2021-02-02', strike: 100, seeds: 3 },
    'tensorflow',
  );
  const { price, spread, days, coverage } = summary;

  expect(Math.abs(price / 27.586 - 1)).toBeLessThan(0.1);
  expect(spread.joint.deviation / price).toBeLessThan(0.03);
  expect(spread.pooled.deviation).toBeGreaterThan(price);
  expect(days.map(({ correlation }) => correlation > 0)).toEqual(Array(6).fill(true));
  expect(Math.max(...days.map(({ trainerGap }) => trainerGap))).toBeLessThan(0.25);
  [0.683, 0.954, 0.997].forEach((share, i) => {
    expect(Math.abs(coverage[0].within[i] - share)).toBeLessThan(Math.abs(coverage[1].within[i] - share));
  });
  expect(summary.warnings).toEqual([]);
});

describe('on a synthetic market', () => {
  const source = demoBars({ symbol: 'XYZ', calendar, from: calendar.sessionOn('2026-03-09').open });
  const bars = Array.from({ length: 2 * 78 }, () => source.next().value);
  const terms = {
    from: '2026-03-09',
    to: '2026-03-09',
    strike: bars[0].close,
    sigma: 0.15,
    ridge: 0,
    paths: 300,
    seeds: 1,
  };

  test(
    'paths start when the opening bar ends, and a call and a put obey parity',
    { tags: 'slow' },
    async () => {
      const call = await run(bars, { ...terms, to: '2026-03-10', rate: 0 });
      const put = await run(bars, { ...terms, to: '2026-03-10', rate: 0, right: 'put' });
      expect(call.summary).toMatchObject({ spot: bars[0].close, steps: 2 * 77 });
      expect(call.summary.price / put.summary.price).toBeCloseTo(1, 2);
      expect(renderReplication(call).match(/<figure>/g)).toHaveLength(2 * 5 + 7);
    },
  );

  test('impact adds a cost that grows with the shares', { tags: 'slow' }, async () => {
    const few = (await run(bars, { ...terms, impact: 1, shares: 100 })).summary;
    const many = (await run(bars, { ...terms, impact: 1, shares: 1000 })).summary;
    expect([few.impact.converged, many.impact.converged]).toEqual([true, true]);
    expect(few.impact.cost).toBeGreaterThan(0);
    expect(many.impact.cost).toBeGreaterThan(5 * few.impact.cost);
  });

  test('warns when the paper’s sigma and ridge do not suit a quiet stock', async () => {
    const { summary } = await run(bars, { ...terms, sigma: 2.5, ridge: 0.001 });
    expect(summary.warnings).toEqual([
      expect.stringContaining('far too low'),
      expect.stringContaining('ridge is heavy'),
    ]);
  });

  test('77 identical bars give a finite price', async () => {
    const flat = bars.map(({ time }) => ({ time, open: 50, high: 50, low: 50, close: 50, volume: 100 }));
    const { price } = (await run(flat, { ...terms, strike: 45, rate: 0 })).summary;
    // A fit stops within 0.2 standard errors of the mode, and all 77 steps share what is left.
    expect(Math.abs(price - 5)).toBeLessThan((50 * 0.2 * terms.sigma * Math.sqrt(77)) / 100);
  });

  test.each([
    [{ from: '2026-03-08' }, 'a Sunday'],
    [{ from: '2026-03-10' }, 'swap them'],
    [{ to: '2026-03-11' }, '2026-03-11 has 0 bars'],
    [{ paths: 100_000 }, 'fewer paths'],
  ])('refuses %o', async (change, message) => {
    await expect(run(bars, { ...terms, ...change })).rejects.toThrow(message);
  });
});
