import { ProtocolError } from '@bellwether/protocol';
import { TestScheduler } from 'rxjs/testing';
import { map } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { chainCsv } from '../src/chain/csv.js';
import { fixed, priceDecimals, signed } from '../src/format.js';
import { conditionOf } from '../src/shell/condition.js';
import { followBoard } from '../src/state/board.js';
import { readSelection, writeSelection } from '../src/state/selection.js';
import { answers } from '../src/state/use-observable.js';
import { wallClock, wallSeconds } from '../src/time.js';

describe('the board', () => {
  const chain = (time, strike) => ({
    time,
    status: 'live',
    quotes: [{ expiry: 'E', strike, right: 'call' }],
  });
  const request = { symbol: 'X', expiries: [], pinned: { expiry: 'E', strikes: [7] } };
  const follow = (main, added, expected) =>
    new TestScheduler((actual, wanted) => expect(actual).toEqual(wanted)).run(
      ({ cold, expectObservable }) => {
        const quotes = ({ strikes }) =>
          strikes
            ? cold(added, { a: chain('t1', 7), b: chain('t2', 7) }, new Error('no'))
            : cold(main, { a: chain('t1', 5), b: chain('t2', 5) });
        const summary = ({ time, quotes, refusals }) =>
          [time, ...quotes.map((q) => q.strike), ...refusals].join(' ');
        expectObservable(followBoard({ quotes }, request).pipe(map(summary))).toBe(expected, {
          a: 't1 5 7',
          b: 't2 5 7',
          c: 't2 5',
          r: 't1 5 no',
        });
      },
    );

  test('moves to a new bar when all of it has come', () => follow('a----b', '-a-----b', '-a-----b'));
  test('leaves out an addition that has fallen behind', () => follow('a----b', '-a', '-a--- 1s c'));
  test('outlives an addition that is refused', () => follow('a', '-#', '-r'));
});

test('a selection survives the URL, and nonsense in it falls back on defaults', () => {
  const selection = {
    symbol: 'A&B <i>',
    expiry: '2026-03-13',
    strike: 52.5,
    right: 'put',
    expiries: ['2026-03-20', '2026-03-27'],
    strikes: [1, 2.5],
    position: 0,
  };
  expect(readSelection(writeSelection(selection))).toEqual(selection);
  expect(
    writeSelection(readSelection('?expiry=2026-13-45&strike=-1&right=up&strikes=x,0&position=lots')),
  ).toBe('');
});

test('CSV keeps a symbol as text and numbers as numbers', () => {
  const quote = { strike: 5, delta: -0.5, impliedVol: null, blackScholes: { price: 1 } };
  const [, row] = chainCsv({ symbol: '=A("x",1)', time: 't', status: 'stale', spot: 4 }, [quote]).split('\n');
  expect(row).toBe(`"'=A(""x"",1)",t,stale,4,,5,,,,,,-0.5,,,,,,1`);
});

test('a chain is live only while its link and its pricer are', () => {
  expect(conditionOf({ status: 'connected' }, 'live', false)).toBe('live');
  expect(conditionOf({ status: 'connected' }, 'live', true)).toBe('stale');
  expect(conditionOf({ status: 'disconnected' }, 'live', false)).toBe('disconnected');
  expect(conditionOf({ status: 'closed' }, 'live', false)).toBe('disconnected');
});

test('charts read in the market zone on both sides of a clock change', () => {
  const opens = ['2026-03-06T14:30:00Z', '2026-03-09T13:30:00Z'];
  expect(opens.map((time) => wallClock(wallSeconds(time, 'America/New_York')))).toEqual(['09:30', '09:30']);
  expect(wallClock(wallSeconds(opens[0], 'UTC'))).toBe('14:30');
});

test('numbers keep their digits on a cheap asset, and zero has no sign', () => {
  expect([70_000, 50, 5, 0.002].map(priceDecimals)).toEqual([2, 2, 3, 6]);
  expect([fixed(-0.001, 2), signed(0.001, 2), signed(0.5, 1), signed(-0.5, 1)]).toEqual([
    '0.00',
    '0.00',
    '+0.5',
    '−0.5',
  ]);
});

test('an unknown symbol is asked for again, and any other refusal is final', () =>
  new TestScheduler((actual, wanted) => expect(actual).toEqual(wanted)).run(({ cold, expectObservable }) => {
    const refused = (code) => answers(cold('#', {}, new ProtocolError(code, 'no')));
    expectObservable(refused('unknown_symbol'), '3s !').toBe('r 1999ms r', { r: { refusal: 'no' } });
    expectObservable(refused('bad_request'), '3s !').toBe('r', { r: { refusal: 'no' } });
  }));
