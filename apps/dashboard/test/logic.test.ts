import { ProtocolError } from '@bellwether/protocol';
import { TestScheduler } from 'rxjs/testing';
import { map } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { followBoard } from '../src/state/board.js';
import { conditionOf } from '../src/state/condition.js';
import { holdingsFault, NO_HOLDINGS, restated, withQuantity, withTrade } from '../src/state/holdings.js';
import { readSelection, writeSelection } from '../src/state/selection.js';
import { changed, parseBook } from '../src/state/stored-book.js';
import { answers } from '../src/state/use-observable.js';
import { contractSymbol, expiryName } from '../src/text/contracts.js';
import { chainCsv } from '../src/text/csv.js';
import { eventsBefore } from '../src/text/events.js';
import { amount, fixed, grouped, premiumDecimals, priceDecimals, signed } from '../src/text/format.js';
import { wallClock, wallSeconds } from '../src/text/time.js';
import { typedNumber, typedStrikes } from '../src/text/typed.js';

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
    view: 'ideas',
    columns: 'greeks',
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
  expect(row).toBe(`"'=A(""x"",1)",t,stale,4,,5,,,,,,-0.5,,,,,,1,,,,,,,,,,,,,,`);
});

test.for([
  ['connected', 'live', undefined, false, 'live'],
  ['connected', 'live', undefined, true, 'stale'],
  ['connected', 'closed', 'stale', false, 'stale'],
  ['connected', 'live', 'ended', false, 'ended'],
  ['disconnected', 'live', undefined, false, 'disconnected'],
  ['closed', 'live', undefined, false, 'disconnected'],
])(
  'a link that is %s, a %s chain, a feed that is %s and a fault %s are %s',
  ([link, status, feed, faulty, condition]) =>
    expect(conditionOf({ status: link }, status, feed, faulty)).toBe(condition),
);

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
  expect(names('2026-03-13T13:35:00Z')[1]).toBe('SPXO 03/13/2026 5000 P');
});

test('what is typed is read as meant, or refused', () => {
  expect(['−70', '– 70', '+3', '1,200.5', '.5', '７'].map(typedNumber)).toEqual([
    -70, -70, 3, 1200.5, 0.5, 7,
  ]);
  for (const text of ['', '-', '1,5', '0,500', '1e3', '0x10', '1.2.3'])
    expect(() => typedNumber(text)).toThrow();
  expect(['50, 55', '50 55', '45,50,55', '52.5,55'].map(typedStrikes)).toEqual([
    [50, 55],
    [50, 55],
    [45, 50, 55],
    [52.5, 55],
  ]);
  expect(() => typedStrikes('5,800')).toThrow('Write 5800 for one');
  expect(() => typedStrikes('600 637,50')).toThrow('Write 637.50 for one');
});

describe('the book', () => {
  const holding = (...positions) => ({ ...NO_HOLDINGS, positions });

  test('is never stored if it could not be read back, and opens empty from damaged storage', () => {
    expect(holdingsFault(holding({ symbol: 'XYZ', quantity: 1e13 }))).toContain('too large');
    for (const text of [undefined, '{"posi', 'null', '{"positions":7}'])
      expect(parseBook(text, text).holdings).toEqual(NO_HOLDINGS);
  });

  test('keeps its last 20 steps, and outlives damage to them', () => {
    let book = parseBook();
    for (let quantity = 1; quantity <= 25; quantity++)
      book = changed(book, 'Set', holding({ symbol: 'XYZ', quantity }));
    expect(parseBook(JSON.stringify(book)).steps.map(({ before }) => before.positions[0].quantity)).toEqual(
      Array.from({ length: 20 }, (_, index) => 5 + index),
    );
    expect(parseBook(JSON.stringify({ ...book, steps: 7 })).holdings).toEqual(book.holdings);
  });

  test('averages an entry price only where every price is known', () => {
    const ten = holding({ symbol: 'XYZ', quantity: 10, entryPrice: 2 });
    const after = [
      withTrade(ten, 'XYZ', 30, 4),
      withTrade(ten, 'XYZ', -4, 4),
      withTrade(ten, 'XYZ', -15, 4),
      withQuantity(ten, 'XYZ', 11),
    ];
    expect(after.map(({ positions }) => positions[0].entryPrice)).toEqual([3.5, 2, 4, undefined]);
  });

  test('is restated for a split and a delivery', () => {
    const listed = holding({ symbol: 'XYZ', quantity: 100 }, { symbol: 'XYZ 100 P', quantity: -1 });
    const underlying = {
      symbol: 'XYZ',
      positions: [{ symbol: 'XYZ', quantity: 200, listedAs: listed.positions[0] }],
      settled: [
        { symbol: 'XYZ 50 P', quantity: -2, shares: 200, cash: -10_000, listedAs: listed.positions[1] },
      ],
    };
    const present = restated(listed, { underlyings: [underlying] }, 'now');
    expect(present).toEqual({ ...holding({ symbol: 'XYZ', quantity: 400 }), heldAt: 'now' });
  });
});
