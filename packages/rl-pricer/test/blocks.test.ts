import { equalSteps, lognormalPaths } from '@bellwether/testing';
import { expect, test } from 'vitest';
import { blocksOf } from '../src/chain/blocks.js';
import { learnSegments } from '../src/index.js';

test('blocks cover every step, and the first steps, a night and the last step stand alone', () => {
  const variances = Array.from({ length: 234 }, (_, step) => (step === 78 ? 25 : 1));
  const blocks = blocksOf(variances, 0);
  const ends = blocks.map((_, block) => blocks.slice(0, block + 1).reduce((sum, steps) => sum + steps));
  expect(ends).toEqual(expect.arrayContaining([1, 2, 30, 78, 79, 233, 234]));
  expect(ends.at(-1)).toBe(234);
  expect(blocks.length).toBeLessThan(90);
  expect(blocksOf([0, 0, 0], 0)).toEqual([1, 1, 1]);
});

test('sharing regressions keeps the price, the delta and nearly the risk of a regression at every step', () => {
  const count = 4001;
  const steps = 390;
  const paths = lognormalPaths({ count, years: equalSteps(steps, 5 / 252), vol: 0.3 });
  const relative = Float32Array.from(paths.prices, (price) => price / 100);
  const [apart, shared] = [undefined, new Array(78).fill(1)].map((variances) => {
    const sessions = [0, 78, 156, 234, 312].map((first) => ({
      years: paths.years.subarray(first + 1, first + 79),
      variances,
      write: (into) => into.set(relative.subarray((first + 1) * count, (first + 79) * count)),
    }));
    const expiry = [...learnSegments(sessions, { spot: 100, count, rate: 0, stratified: false })].at(-1);
    return expiry.price([95, 100, 105].map((strike) => ({ right: 'call', strike })));
  });
  for (const [index, quote] of shared.entries()) {
    const { price, standardError, delta, hedgeRisk, hedgeAt } = apart[index];
    expect(Math.abs(quote.price - price)).toBeLessThan(2 * standardError);
    expect(Math.abs(quote.delta - delta)).toBeLessThan(0.003);
    expect(quote.hedgeRisk / hedgeRisk).toBeLessThan(1.12);
    expect(Math.abs(quote.hedgeAt(200, 101) - hedgeAt(200, 101))).toBeLessThan(0.03);
  }
});
