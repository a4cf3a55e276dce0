import { readFileSync } from 'node:fs';
import { createCalendar } from '@bellwether/market';
import { needData } from '@bellwether/testing';
import { expect, test } from 'vitest';
import { PROVIDERS } from '../../src/providers/adapters/index.js';
import { stage, until } from './harness.js';

// Replies that others recorded from the providers. The mock serves them, and the values expected are read from them.
const recorded = (t, name) => JSON.parse(readFileSync(needData(t, `replies/${name}.json`), 'utf8'));

async function serving(t, provider, time, ...bodies) {
  const run = await stage(t, provider);
  run.mock.time = time;
  run.mock.replies.push(...bodies.map((body) => ({ body })));
  return run;
}

async function first(run, observable) {
  const values = run.collect(observable);
  await until(() => expect(values).not.toHaveLength(0));
  return values[0];
}

test("Binance's klines are bars", async (t) => {
  const rows = recorded(t, 'binance_klines_BTCUSDT_5m');
  const run = await serving(t, 'binance', rows.at(-1)[0] + 360_000, rows);
  expect(await first(run, run.feed({ symbols: ['BTCUSDT'] }).batches)).toEqual(
    rows.map(([time, o, h, l, c, v]) => ({
      symbol: 'BTCUSDT',
      time,
      open: +o,
      high: +h,
      low: +l,
      close: +c,
      volume: +v,
    })),
  );
  expect(run.notices).toEqual([]);
});

test("Deribit's chart is bars, where its minutes lie on the grid", async (t) => {
  const reply = recorded(t, 'deribit_chart_data_1m');
  const { ticks, close, volume } = reply.result;
  const run = await serving(t, 'deribit', ticks[4] + 360_000, reply);
  const bars = await first(run, run.feed({ symbols: ['BTC'] }).batches);
  expect(bars).toMatchObject([{ time: ticks[4], close: close[4], volume: volume[4] }]);
  expect(run.notices).toEqual(Array(4).fill(expect.stringContaining('grid')));
});

test("Deribit's pushes are a candle and a tick", (t) => {
  const adapter = PROVIDERS.deribit.adapter({ symbols: ['BTC'], env: {}, ticks: true });
  const candle = recorded(t, 'deribit_ws_chart_1m');
  expect(adapter.readMessage(candle, 0)).toEqual([]);
  candle.params.channel = 'chart.trades.BTC-PERPETUAL.5';
  const { tick: time, close, volume } = candle.params.data;
  expect(adapter.readMessage(candle, 0)).toMatchObject([{ part: { symbol: 'BTC', time, close, volume } }]);
  const ticker = recorded(t, 'deribit_ws_ticker');
  const { timestamp, last_price: price } = ticker.params.data;
  expect(adapter.readMessage(ticker, 0)).toEqual([
    { type: 'tick', tick: { symbol: 'BTC', time: timestamp, price } },
  ]);
});

test("Deribit's book is quotes in dollars", async (t) => {
  const reply = recorded(t, 'deribit_book_summary_BTC');
  const [row] = reply.result;
  const run = await serving(t, 'deribit', row.creation_timestamp + 1000, reply);
  const { quotes } = await first(run, run.feed({ symbols: ['BTC'] }).marketQuotes);
  expect(quotes).toHaveLength(reply.result.filter((each) => each.bid_price && each.ask_price).length);
  expect(quotes.find(({ strike }) => row.instrument_name.endsWith(`-${strike}-C`))).toMatchObject({
    expiry: Date.parse('2026-08-28T08:00Z'),
    bid: expect.closeTo(row.bid_price * row.underlying_price, 6),
    ask: expect.closeTo(row.ask_price * row.underlying_price, 6),
  });
});

test("Alpaca's option snapshot is a quote", async (t) => {
  const reply = recorded(t, 'alpaca_option_snapshots_AAPL');
  const { t: stamp, bp: bid, ap: ask } = reply.snapshots.AAPL240503P00155000.latestQuote;
  const run = await serving(t, 'alpaca', Date.parse(stamp) + 1000, reply);
  expect(await first(run, run.feed({ symbols: ['AAPL'] }).marketQuotes)).toMatchObject({
    time: Date.parse(stamp),
    quotes: [{ expiry: Date.parse('2024-05-03T20:00Z'), strike: 155, right: 'put', bid, ask }],
  });
});

test("Massive's option snapshot is a quote", async (t) => {
  const reply = recorded(t, 'massive_option_snapshot_AAPL');
  const { last_updated: nanoseconds, bid, ask } = reply.results[0].last_quote;
  const time = Math.round(nanoseconds / 1e6);
  const run = await serving(t, 'massive', time + 1000, reply);
  expect(await first(run, run.feed({ symbols: ['AAPL'] }).marketQuotes)).toMatchObject({
    time,
    quotes: [{ expiry: Date.parse('2023-06-16T20:00Z'), strike: 150, right: 'call', bid, ask }],
  });
});

// No reply of minutes was found, and a day's bar starts outside the session, so these go to the adapter alone.
test.for([
  ['alpaca', 'TSLA', 'alpaca_bars_TSLA_1d', (reply) => reply.bars.TSLA],
  ['alpaca', 'TSLA', 'alpaca_bars_empty', () => []],
  ['massive', 'AAPL', 'massive_aggs_AAPL_1d', (reply) => reply.results],
])("%s's bars of %s are read from %s", async ([provider, symbol, name, rowsOf], t) => {
  const reply = recorded(t, name);
  const { mock } = await stage(t, provider);
  const adapter = PROVIDERS[provider].adapter({ symbols: [symbol], env: mock.env, ticks: false });
  const { read, urls } = adapter.history({ symbol, from: 0, to: 1, adjusted: true });
  const { items, next } = read(reply, urls[0]);
  expect(items).toEqual(
    rowsOf(reply).map(({ t: stamp, o, h, l, c, v }) => ({
      symbol,
      time: +new Date(stamp),
      open: o,
      high: h,
      low: l,
      close: c,
      volume: v,
    })),
  );
  expect(next?.searchParams.get('page_token')).toBe(reply.next_page_token ?? undefined);
});

test.for([
  ['FCF', [['dividend', '2023-05-04', 0.125]], undefined],
  ['SRE', [['split', '2023-08-22', 2]], undefined],
  ['MNTS', [['split', '2023-08-24', 1 / 50]], undefined],
  ['MSBC', [], 'a stock dividend'],
  ['JUPW', [], 'a spin-off'],
  ['IFN', [], 'a rights issue'],
  ['LSI', [], 'a merger'],
  ['EXR', [], undefined],
])("Alpaca's corporate actions give %s its own", async ([symbol, expected, leftOut], t) => {
  const lastPage = { corporate_actions: {}, next_page_token: null };
  const run = await serving(
    t,
    'alpaca',
    Date.parse('2023-05-01'),
    recorded(t, 'alpaca_corporate_actions'),
    lastPage,
  );
  const { events, diagnostics = [] } = await first(run, run.feed({ symbols: [symbol] }).events);
  expect(events.filter(({ projected }) => !projected)).toEqual(
    expected.map(([kind, date, value]) => ({
      symbol,
      kind,
      time: createCalendar('nyse').sessionOn(date).open,
      value,
    })),
  );
  expect(diagnostics.map(({ message }) => message)).toEqual(
    leftOut ? [expect.stringContaining(leftOut)] : [],
  );
});
