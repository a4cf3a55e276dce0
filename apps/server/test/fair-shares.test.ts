import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fairShares } from '../src/cluster/fair-shares.js';

const pricers = fc.subarray([...'abcdef'], { minLength: 1 });
const owners = fc.array(fc.constantFrom(...'abcdef', undefined), { maxLength: 40 });
const plan = (present, owned) => fairShares(Object.keys(owned), present, (symbol) => owned[symbol]);
const ownersIn = (shares) =>
  Object.fromEntries([...shares].flatMap(([pricer, share]) => share.map((symbol) => [symbol, pricer])));

test('every symbol has one pricer, shares differ by one at most, and the plan is then at rest', () => {
  fc.assert(
    fc.property(pricers, owners, (present, owned) => {
      const shares = plan(present, owned);
      const sizes = [...shares.values()].map((share) => share.length);
      expect([...shares.values()].flat().sort()).toEqual(Object.keys(owned).sort());
      expect(Math.max(...sizes) - Math.min(...sizes)).toBeLessThanOrEqual(1);
      expect(ownersIn(plan(present.toReversed(), ownersIn(shares)))).toEqual(ownersIn(shares));
    }),
    { seed: 1 },
  );
});

test('a newcomer takes its share, and nothing else moves', () => {
  const before = ownersIn(plan(['a', 'b'], Array(12).fill(undefined)));
  const after = ownersIn(plan(['a', 'b', 'c'], before));
  const moved = Object.keys(before).filter((symbol) => before[symbol] !== after[symbol]);
  expect(moved.map((symbol) => after[symbol])).toEqual(['c', 'c', 'c', 'c']);
});
