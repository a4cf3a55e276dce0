import { ProtocolError, verdictOn } from '@bellwether/protocol';
import { TestScheduler } from 'rxjs/testing';
import { map } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { eventsBefore } from '../src/chain/events.js';
import { contractSymbol, expiryName } from '../src/contracts.js';
import { chainCsv } from '../src/csv.js';
import { amount, fixed, grouped, premiumDecimals, priceDecimals, signed } from '../src/format.js';
import { bookFault, NO_POSITIONS, parseBook } from '../src/positions/stored-book.js';
import { conditionOf } from '../src/shell/condition.js';
import { followBoard } from '../src/state/board.js';
import { readSelection, writeSelection } from '../src/state/selection.js';
import { answers } from '../src/state/use-observable.js';
import { wallClock, wallSeconds } from '../src/time.js';

describe('the board', () => {
  const chain = (time, strike, spot = 1) => ({
    time,
    spot,
    status: 'live',
    quotes: [{ expiry: 'E', strike, right: 'call' }],
  });
  const request = { symbol: 'X', expiries: [], pinned: { expiry: 'E', strikes: [7] } };
  const follow = (main, added, expected) =>
    new TestScheduler((actual, wanted) => expect(actual).toEqual(wanted)).run(
      ({ cold, expectObservable }) => {
        const quotes = ({ strikes }) =>
          strikes
            ? cold(added, { a: chain('t1', 7), b: chain('t2', 7), t: chain('t1', 7, 2) }, new Error('no'))
            : cold(main, { a: chain('t1', 5), b: chain('t2', 5), t: chain('t1', 5, 2) });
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
  test('moves to a tick likewise', () => follow('a----t', '-a-----t', '-a-----a'));
  test('leaves out an addition that has fallen behind', () => follow('a----b', '-a', '-a--- 1s c'));
  test('outlives an addition that is refused', () => follow('a', '-#', '-r'));
});

test('a selection survives the URL, and nonsense in it falls back on defaults', () => {
  const selection = {
    symbol: 'A&B <i>',
    expiry: '2026-03-13',
    strike: 52.5,
    right: 'put',
    exercise: 'european',
    expiries: ['2026-03-20', '2026-03-27'],
    strikes: [1, 2.5],
    position: 0,
  };
  expect(readSelection(writeSelection(selection))).toEqual(selection);
  expect(
    writeSelection(
      readSelection('?expiry=2026-13-45&strike=-1&right=up&exercise=asian&strikes=x,0&position=lots'),
    ),
  ).toBe('');
});

test('CSV keeps a symbol as text and numbers as numbers', () => {
  const quote = { strike: 5, delta: -0.5, impliedVol: null, blackScholes: { price: 1 } };
  const [, row] = chainCsv({ symbol: '=A("x",1)', time: 't', status: 'stale', spot: 4 }, [quote]).split('\n');
  expect(row).toBe(`"'=A(""x"",1)",t,stale,4,,5,,,,,,-0.5,,,,,,1,,,,,,,,,`);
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
  expect([70_000, 5000, 5].map(premiumDecimals)).toEqual([0, 2, 3]);
  expect([fixed(-0.001, 2), signed(0.001, 2), signed(0.5, 1), signed(-0.5, 1)]).toEqual([
    '0.00',
    '0.00',
    '+0.5',
    '−0.5',
  ]);
  expect([amount(-1234567.891), grouped(1200, 0), grouped(1000.5, 3), grouped(100, 2)]).toEqual([
    '−1,234,567.89',
    '1,200',
    '1,000.5',
    '100',
  ]);
});

test('an unknown symbol is asked for again, and any other refusal is final', () =>
  new TestScheduler((actual, wanted) => expect(actual).toEqual(wanted)).run(({ cold, expectObservable }) => {
    const refused = (code) => answers(cold('#', {}, new ProtocolError(code, 'no')));
    expectObservable(refused('unknown_symbol'), '3s !').toBe('r 1999ms r', { r: { refusal: 'no' } });
    expectObservable(refused('bad_request'), '3s !').toBe('r', { r: { refusal: 'no' } });
  }));

test('a quote is picked out only if it is outside ours, and not merely because spot has moved', () => {
  const verdict = ([bid, ask], edge) =>
    verdictOn({ bid: 0.9, price: 1, ask: 1.1, edge, market: { bid, ask } });
  expect([verdict([0.7, 0.8], 0.25), verdict([1.2, 1.3], -0.25)]).toEqual(['cheap', 'dear']);
  expect(verdict([0.7, 0.95], 0.18)).toBeUndefined();
  expect(verdict([0.7, 0.8], 0.01)).toBeUndefined();
});

test("an expiry's events are those before it, on the market's own date", () => {
  const events = [
    { kind: 'dividend', time: '2026-03-11T00:00:00Z', value: 0.26, projected: true },
    { kind: 'cpi', time: '2026-03-11T12:30:00Z', value: 0.012 },
    { kind: 'earnings', time: '2026-03-11T20:00:00Z', value: 0.05 },
  ];
  expect(eventsBefore({ events }, '2026-03-11T20:00:00Z', 'America/New_York')).toEqual([
    'Projected dividend 0.26, ex Mar 10',
    'CPI Mar 11 08:30, ±1.2%',
  ]);
});

test('options that settle at the open are kept apart from those of the same date', () => {
  const info = { symbol: '^SPX', root: 'SPXW', market: 'nyse', zone: 'America/New_York' };
  const names = (expiry) => [
    expiryName(expiry, info),
    contractSymbol({ expiry, strike: 5000, right: 'put' }, info),
  ];
  expect(names('2026-03-20T20:00:00Z')).toEqual(['2026-03-20', 'SPXW 03/20/2026 5000 P']);
  expect(names('2026-03-20T13:35:00Z')).toEqual(['2026-03-20T13:35:00Z', 'SPX 03/20/2026 5000 P']);
});

test('a book that could not be read back is never stored, and damaged storage opens as empty', () => {
  const book = (quantity) => ({ ...NO_POSITIONS, positions: [{ symbol: 'XYZ', quantity }] });
  expect([bookFault(book(5)), parseBook(JSON.stringify(book(5)))]).toEqual([undefined, book(5)]);
  expect(bookFault(book(1e13))).toContain('too large');
  for (const text of [undefined, '{"posi', 'null', '{"positions":7}'])
    expect(parseBook(text)).toEqual(NO_POSITIONS);
});
