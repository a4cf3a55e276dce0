import { readFileSync } from 'node:fs';
import { BAR_MS } from '@bellwether/market';
import { needData } from '@bellwether/testing';
import { expect, test } from 'vitest';
import { readBars } from '../../src/index.js';
import { crypto, nyse, refusalOf } from './market.js';

const MINUTE_MS = 60_000;
const epoch = (unitMs) => (cells) => cells[0] * unitMs;
const iso =
  (offset = '') =>
  (cells) =>
    Date.parse(cells[0].replace(' ', 'T') + offset);
const dotted = (offset) => (cells) => Date.parse(`${cells[0].replaceAll('.', '-')}T${cells[1]}${offset}`);
const compact = (cells) => Date.parse(cells[0].replace(/(....)(..)(..) (..)(..)(..)/, '$1-$2-$3T$4:$5:$6Z'));
const ended = (timeOf, ms) => (cells) => timeOf(cells) - ms;
const pacific = (cells) => {
  const wall = Date.parse(`${cells[0]} UTC`);
  // Each session opens at 06:30 there.
  return nyse.nextSession(wall).open + (wall % 86_400_000) - 390 * MINUTE_MS;
};

/** The bars of a file whose layout is known, worked out the plainest way and without the reader. */
function expectedBars(path, { timeOf, columns = [1, 2, 3, 4, 5], options = {} }) {
  const { calendar = nyse, symbol } = options;
  const lines = readFileSync(path, 'utf8').split(/\r?\n/);
  const rows = lines.filter((line) => /^\d/.test(line)).map((line) => line.split(/[,;\t]/));
  const byTime = new Map(
    rows.filter((cells) => !symbol || cells.at(-1) === symbol).map((cells) => [timeOf(cells), cells]),
  );
  const bars = new Map();
  for (const [start, cells] of [...byTime].sort(([a], [b]) => a - b)) {
    const [open, high, low, close, volume] = columns.map((column) => Number(cells[column]));
    const time = start - (start % BAR_MS);
    const bar = bars.get(time) ?? { time, open, high, low, close, volume: 0 };
    bars.set(time, {
      ...bar,
      high: Math.max(bar.high, high),
      low: Math.min(bar.low, low),
      close,
      volume: bar.volume + volume,
    });
  }
  return [...bars.values()].filter(({ time }) => calendar.sessionAt(time));
}

/** The first pair that differs. Comparing whole arrays with `toEqual` is slow, and its report unreadable. */
function firstDifference(bars, expected) {
  const agree = (a, b) =>
    ['time', 'open', 'high', 'low', 'close'].every((field) => a[field] === b[field]) &&
    Math.abs(a.volume - b.volume) < 1e-6;
  const row = bars.findIndex((bar, at) => !agree(bar, expected[at]));
  return row < 0 ? undefined : [bars[row], expected[row]];
}

const roundTheClock = { calendar: crypto };
const stocks = ['AAPL', 'ADBE', 'BA', 'ENPH', 'MSFT', 'NVDA', 'QQQ', 'SPY', 'TSLA'];

// prettier-ignore
const FILES = {
  'vendors/alpaca_TSLA_1min.csv': { timeOf: iso() },
  'vendors/alphavantage_AAPL_5min.csv': { timeOf: ended(iso('-05:00'), BAR_MS) },
  'vendors/alphavantage_IBM_5min_2024.csv': { timeOf: iso('-04:00') },
  'vendors/binance_spot_ms_BTCUSDT-5m-2023-01-21.csv': { timeOf: epoch(1), options: roundTheClock },
  'vendors/binance_spot_us_BTCUSDT-1m-2025-01-02.csv': { timeOf: (cells) => cells[0] / 1000, options: roundTheClock },
  'vendors/databento_glbx_ohlcv-1m_20241218.csv': { timeOf: iso(), columns: [4, 5, 6, 7, 8], options: { symbol: 'NQH5' } },
  'vendors/ibkr_ibinsync_AAPL_5m.csv': { timeOf: iso() },
  'vendors/mt4_EURUSD5.csv': { timeOf: dotted('Z'), columns: [2, 3, 4, 5, 6], options: { timezone: 'UTC' } },
  'vendors/mt5_EURUSD_M5.csv': { timeOf: dotted('+03:00'), columns: [2, 3, 4, 5, 6], options: { ...roundTheClock, timezone: 'America/New_York+7' } },
  'vendors/ninjatrader_SPY_1min.txt': { timeOf: ended(compact, MINUTE_MS) },
  'vendors/polygon_style_SPY_1min.csv': { timeOf: iso() },
  'vendors/tradingview_SPX_5_epoch.csv': { timeOf: epoch(1000) },
  'vendors/yfinance_multi_header_AAPL_5m.csv': { timeOf: iso(), columns: [4, 2, 3, 1, 5] },
  'vendors/yfinance_multi_header_AAPL_5m_mit.csv': { timeOf: iso(), columns: [4, 2, 3, 1, 5] },
  'vendors/yfinance_single_header_AAPL_1m.csv': { timeOf: iso(), columns: [1, 2, 3, 4, 6] },
  ...Object.fromEntries(stocks.map((stock) => [`history/${stock}_5m.csv`, { timeOf: pacific }])),
  ...Object.fromEntries([1, 2, 3].map((month) => [`history/BTCUSDT-5m-2025-0${month}.csv`, { timeOf: epoch(1), options: roundTheClock }])),
};

test.for(Object.entries(FILES))('%s gives its bars', async ([file, layout], context) => {
  const path = needData(context, file);
  const { bars, warnings } = await readBars(path, { calendar: nyse, ...layout.options });
  const expected = expectedBars(path, layout);
  expect(bars.length).toBe(expected.length);
  expect(firstDifference(bars, expected)).toBeUndefined();
  expect(warnings).toEqual([]);
});

test.for([
  ['databento_glbx_ohlcv-1m_20241218.csv', /several symbols: NQH5.*{symbol}/],
  ['mt4_EURUSD5.csv', /{timezone=/],
  ['mt5_EURUSD_M5.csv', /{timezone=/],
  ['binance_spot_ms_BTCUSDT-5m-2023-01-21.csv', /{calendar=crypto}/],
])('%s is refused without flags', async ([file, message], context) => {
  expect(await refusalOf(readBars(needData(context, `vendors/${file}`), { calendar: nyse }))).toMatch(
    message,
  );
});

test('the three GME files agree where they overlap, halts included', async (context) => {
  const barsOf = async (file) =>
    (await readBars(needData(context, `gme/GME_${file}.csv`), { calendar: nyse })).bars;
  const own = await barsOf('5min');
  const minutes = await barsOf('1min_utc');
  const endStamped = await barsOf('5min_end_stamped');
  expect(own).toHaveLength(33 * 78 - 3);
  expect(minutes).toEqual(own);
  expect(endStamped).toEqual(
    own.filter(({ time }) => time > Date.parse('2021-01-26') && time < Date.parse('2021-02-03')),
  );
});
