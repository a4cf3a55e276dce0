import { createCalendar } from '@bellwether/market';
import { expect, test } from 'vitest';
import { stage, until } from './harness.js';

const open = (date) => createCalendar('nyse').sessionOn(date).open;

/** What the feed makes of one reply, on 2026-03-10. */
async function read(t, provider, body) {
  const run = await stage(t, provider);
  run.mock.replies.push({ body });
  const lists = run.collect(run.feed({ symbols: ['AAA'] }).events);
  await until(() => expect(lists).toHaveLength(1));
  const { events, diagnostics = [] } = lists[0];
  return {
    events,
    declared: events.filter(({ projected }) => !projected),
    diagnostics,
    notices: run.notices,
  };
}
const fromMassive = (t, results) => read(t, 'massive', { status: 'OK', results });
const dividend = (cash_amount, more) => ({ ex_dividend_date: '2026-04-09', cash_amount, ...more });

test.for([
  [[0.092, 0.0916667], 0.0916667],
  [[0.3333, 0.33, 0.3333], 0.3333],
  [[0.1666, 0.166667], 0.166667],
])('rows of %j are one payment', async ([amounts, value], t) => {
  const { declared, diagnostics } = await fromMassive(
    t,
    amounts.map((amount) => dividend(amount)),
  );
  expect(declared).toEqual([{ symbol: 'AAA', kind: 'dividend', time: open('2026-04-09'), value }]);
  expect(diagnostics).toEqual([]);
});

test('two different payments of one day both count, with a warning', async (t) => {
  const { declared, diagnostics } = await fromMassive(t, [dividend(0.25), dividend(0.26)]);
  expect(declared).toMatchObject([{ value: 0.51 }]);
  expect(diagnostics).toMatchObject([{ code: 'action-in-doubt', level: 'warning', symbol: 'AAA' }]);
});

test.for([
  ['special', 'special-dividend', []],
  ['supplemental', 'dividend', ['action-in-doubt']],
])('a %s payment is a %s, and is never projected', async ([type, kind, codes], t) => {
  const { events, diagnostics } = await fromMassive(t, [
    dividend(4, { distribution_type: type, frequency: 0 }),
  ]);
  expect(events).toEqual([{ symbol: 'AAA', kind, time: open('2026-04-09'), value: 4 }]);
  expect(diagnostics.map(({ code }) => code)).toEqual(codes);
});

test.for([
  [dividend(undefined), 'a dividend with no amount or date (2026-04-09)'],
  [dividend(0.7, { currency: 'cad' }), 'a dividend in CAD (2026-04-09)'],
  [dividend(-1), 'a dividend of -1'],
  [null, '(no date)'],
])('the row %j is left out with a warning, and the rest count', async ([row, words], t) => {
  const { declared, diagnostics, notices } = await fromMassive(t, [
    row,
    dividend(0.4, { ex_dividend_date: '2026-01-08' }),
  ]);
  expect(declared).toMatchObject([{ value: 0.4 }]);
  expect(diagnostics).toMatchObject([{ code: 'action-left-out', symbol: 'AAA' }]);
  expect(notices).toEqual([expect.stringContaining(words)]);
});

test("warns of the symbol's own recent and coming spin-offs and stock dividends, and of no others", async (t) => {
  const { events, notices } = await read(t, 'alpaca', {
    corporate_actions: {
      stock_dividends: [{ symbol: 'AAA', ex_date: '2026-02-20', rate: 0.03 }],
      spin_offs: [
        { source_symbol: 'AAA', new_symbol: 'CCC', ex_date: '2026-05-01' },
        { source_symbol: 'AAA', new_symbol: 'DDD', ex_date: '2024-05-01' },
        { source_symbol: 'EEE', new_symbol: 'AAA', ex_date: '2026-03-02' },
      ],
      stock_mergers: [{ acquirer_symbol: 'AAA', acquiree_symbol: 'FFF', effective_date: '2026-04-01' }],
    },
  });
  expect(events).toEqual([]);
  expect(notices).toEqual([
    expect.stringContaining('a stock dividend (2026-02-20)'),
    expect.stringContaining('a spin-off (2026-05-01)'),
  ]);
});

test('a bar of history that lacks a price is dropped, and its page is not asked for again', async (t) => {
  const run = await stage(t, 'massive');
  const time = open('2026-03-10');
  const results = [
    { t: time, o: 5, h: 5, l: 5, c: 5, v: 1 },
    { t: time + 300_000, o: 5, h: 5, l: 5, v: 1 },
  ];
  run.mock.replies.push({ body: { status: 'OK', results } });
  run.follow({ symbols: ['AAA'] });
  await until(() => expect(run.batches[0]).toMatchObject([{ time, close: 5 }]));
  expect(run.notices).toEqual([expect.stringContaining('close is NaN')]);
});
