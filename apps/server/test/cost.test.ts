import { calendar } from '@bellwether/load';
import { expect, test } from 'vitest';
import { isCostly } from '../src/pricing/cost.js';

const strikes = (count) => Array.from({ length: count }, (_, index) => 50 + index);
const chain = (request) => ({ topic: 'quotes', request });
const week = { expiries: ['2025-03-17'], strikes: strikes(50) };
const book = (count) => ({
  topic: 'risk',
  positions: strikes(count).map((strike) => ({ symbol: `.XYZ250314P${strike}`, quantity: 1 })),
});
const hours = ['11', '12', '13', '14', '15'].map((hour) => `2025-03-21T${hour}:00`);

test.each([
  ['the default chain', chain({ exercise: 'american' }), false],
  ["a week's 100 American contracts", chain({ ...week, exercise: 'american' }), false],
  ['a spread', book(2), false],
  ['an expiry that will be refused', chain({ expiries: ['2025-03-15'] }), false],
  ['one far contract', chain({ contracts: [{ expiry: '2026-03-20', strike: 50, right: 'put' }] }), true],
  ['many strikes', chain({ strikes: strikes(500) }), true],
  ['expiries that share no paths', chain({ expiries: hours, strikes: [50] }), true],
  ['a far fan', { topic: 'model', until: '2026-03-20' }, true],
  ['a large book', book(50), true],
])('%s', (_, query, expected) => {
  expect(isCostly(query, calendar, Date.parse('2025-03-10T15:00Z'), { impact: 0 })).toBe(expected);
});
