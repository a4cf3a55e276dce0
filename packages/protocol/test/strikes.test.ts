import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LIMITS, parseStrikes } from '../src/index.js';

test.for([
  ['50', [50]],
  ['55, 50,52.5,50', [50, 52.5, 55]],
  ['200:215:5,7', [7, 200, 205, 210, 215]],
  ['10:19:4', [10, 14, 18]],
  ['10:21:4', [10, 14, 18]],
  ['0.1:0.4:0.1', [0.1, 0.2, 0.3, 0.4]],
  ['1e-5:3e-5:1e-5', [0.00001, 0.00002, 0.00003]],
  ['5:5:1', [5]],
] as const)('reads %s', ([text, strikes]) => {
  expect(parseStrikes(text)).toEqual(strikes);
});

test('a range in cents gives exactly the strikes that a person would type', () => {
  const cents = fc.integer({ min: 1, max: 10_000_000 });
  fc.assert(
    fc.property(cents, fc.integer({ min: 1, max: 999 }), fc.nat(200), (from, step, steps) => {
      const typed = Array.from({ length: steps + 1 }, (_, index) => (from + index * step) / 100);
      expect(parseStrikes(`${from / 100}:${typed[steps]}:${step / 100}`)).toEqual(typed);
    }),
    { seed: 1 },
  );
});

test.for(['', '50,', 'abc', '0', '-5', '0x10', '1e999', '1:2', '1:2:0', '3:1:1', '1:2:3:4'])(
  'refuses "%s"',
  (text) => {
    expect(() => parseStrikes(text)).toThrow(expect.objectContaining({ code: 'bad_request' }));
  },
);

test('refuses too many strikes without expanding them', () => {
  expect(parseStrikes(`1:${LIMITS.strikes}:1`)).toHaveLength(LIMITS.strikes);
  for (const text of ['1:1000000000:0.01', '1:1e308:1e-308', '1:600:1,1001:1600:1']) {
    expect(() => parseStrikes(text)).toThrow(expect.objectContaining({ code: 'limit_exceeded' }));
  }
});
