import { expect, test } from 'vitest';
import { parseOptionSymbol } from '../src/index.js';

test.each(['XYZ   260618C00052500', 'XYZ260618C00052500', 'O:XYZ260618C00052500', ' xyz260618c00052500 '])(
  'reads "%s"',
  (text) =>
    expect(parseOptionSymbol(text)).toEqual({
      root: 'XYZ',
      expiry: '2026-06-18',
      strike: 52.5,
      right: 'call',
    }),
);

test('keeps a digit that ends the root', () => {
  expect(parseOptionSymbol('Q1270115P00000500')).toEqual({
    root: 'Q1',
    expiry: '2027-01-15',
    strike: 0.5,
    right: 'put',
  });
});

test.each([
  ['XYZ260618C52.5', /eight digits/],
  ['260618C00052500', /the root/],
  ['XYZ260231C00052500', /2026-02-31, is not a date/],
  ['XYZ260618C00000000', /strike is 0/],
  ['XYZ\u001b[2J', /"XYZ\?\[2J"/],
])('refuses %j', (text, message) => expect(() => parseOptionSymbol(text)).toThrow(message));
