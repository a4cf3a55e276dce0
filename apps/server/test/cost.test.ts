import { calendar } from '@bellwether/testing';
import { expect, test } from 'vitest';
import { laneOf } from '../src/pricing/cost.js';

const strikes = (count) => Array.from({ length: count }, (_, index) => 50 + index);
const chain = (request) => ({ topic: 'quotes', request });
const week = { expiries: ['2025-03-17'], strikes: strikes(50) };
const book = (count) => ({
  topic: 'risk',
  positions: strikes(count).map((strike) => ({ symbol: `.XYZ250314P${strike}`, quantity: 1 })),
});
const hours = ['11', '12', '13', '14', '15'].map((hour) => `2025-03-21T${hour}:00`);

test.each([
  ['the default chain', chain({ exercise: 'american' }), 0],
  ["a week's 100 American contracts", chain({ ...week, exercise: 'american' }), 0],
  ['a spread', book(2), 0],
  ['an expiry that will be refused', chain({ expiries: ['2025-03-15'] }), 0],
  ['one far contract', chain({ contracts: [{ expiry: '2026-03-20', strike: 50, right: 'put' }] }), 1],
  ['many strikes', chain({ strikes: strikes(500) }), 1],
  ['expiries that share no paths', chain({ expiries: hours, strikes: [50] }), 1],
  ['a far fan', { topic: 'model', until: '2026-03-20' }, 1],
  ['a large book', book(50), 1],
  ['many far contracts', chain({ expiries: ['2027-03-05'], strikes: strikes(50), exercise: 'american' }), 2],
])('%s', (_, query, expected) => {
  expect(laneOf(query, calendar, Date.parse('2025-03-10T15:00Z'), { impact: 0 })).toBe(expected);
});
