import { gzipSync } from 'node:zlib';
import { BAR_MS, formatTime } from '@bellwether/market';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readNumber } from '../../src/tables/cells/number.js';
import { splitCells } from '../../src/tables/rows/split-cells.js';
import { HEADER, invent, local, ohlc, ohlcv, ownFormat, read, refusalOf, table } from './market.js';

const bars = invent();
const newestFirst = bars.toReversed();
const iso = (bar) => formatTime(bar.time);
const seconds = (bar) => bar.time / 1000;
const serial = (bar) => (bar.time - 4 * 3_600_000) / 86_400_000 + 25_569;
const german = (value) => value.toLocaleString('de-DE');
const quoted = (value) => `"${value}"`;
const dated = (bar, date, clock, zone?) => [local(bar.time, date, zone), local(bar.time, clock, zone)];
const ending = (bar) => ({ ...bar, time: bar.time + BAR_MS });

async function expectSameBars(content, options = {}) {
  const file = await read(content, options);
  expect(file.bars).toEqual(bars);
  expect(file.warnings).toEqual([]);
  return file;
}

// Invented bars, laid out in the manner of each source.
describe('a table in the manner of', () => {
  // prettier-ignore
  test.each(Object.entries({
    Stooq: table('<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<HIGH>,<LOW>,<CLOSE>,<VOL>,<OPENINT>', bars,
      (b) => ['XYZ.US', 5, ...dated(b, 'yyyyMMdd', 'HHmmss', 'Europe/Warsaw'), ...ohlcv(b), 0]),
    'Stooq in Polish': table('Data,Czas,Otwarcie,Najwyższy,Najniższy,Zamknięcie,Wolumen', bars,
      (b) => [...dated(b, 'yyyy-MM-dd', 'HH:mm:ss', 'Europe/Warsaw'), ...ohlcv(b)]),
    Dukascopy: table('Gmt time,Open,High,Low,Close,Volume', bars, (b) => [local(b.time, 'dd.MM.yyyy HH:mm:ss.SSS', 'UTC'), ...ohlcv(b)]),
    'Dukascopy, local': table('Local time,Open,High,Low,Close,Volume', bars, (b) => [local(b.time, "dd.MM.yyyy HH:mm:ss.SSS 'GMT'ZZZ"), ...ohlcv(b)]),
    Kibot: table('', bars, (b) => [...dated(b, 'MM/dd/yyyy', 'HH:mm'), ...ohlcv(b)]),
    FirstRate: table('', bars, (b) => [local(b.time), ...ohlcv(b)]),
    Barchart: `${table('Time,Open,High,Low,Last,Change,%Chg,Volume', newestFirst,
      (b) => [quoted(local(b.time, 'MM/dd/yyyy HH:mm')), ...ohlc(b), 0.1, '+0.01%', b.volume])}\n"Downloaded as of 03-14-2026 09:00am CDT"`,
    TradeStation: table('"Date","Time","Open","High","Low","Close","Up","Down"', bars.map(ending),
      (b) => [...dated(b, 'MM/dd/yyyy', 'HH:mm'), ...ohlc(b), b.volume - 100, 100]),
    'Sierra Chart': table('Date, Time, Open, High, Low, Last, Volume, NumberOfTrades, BidVolume, AskVolume', bars,
      (b) => [...dated(b, 'yyyy/M/d', 'HH:mm:ss.S'), ...ohlcv(b), 9, 40, 60], ', '),
    thinkorswim: `Chart data for XYZ, 5 minutes\n\n${table('Date/Time,Open,High,Low,Close,Volume', bars,
      (b) => [quoted(local(b.time, 'M/d/yy, h:mm a')), ...ohlcv(b).map((value) => quoted(value.toLocaleString('en-US')))])}`,
    'Interactive Brokers': table('date,open,high,low,close,volume', bars, (b) => [`${local(b.time, 'yyyyMMdd  HH:mm:ss')} US/Eastern`, ...ohlcv(b)]),
    EODHD: table('Timestamp,Gmtoffset,Datetime,Open,High,Low,Close,Volume', bars, (b) => [seconds(b), 0, quoted(local(b.time, undefined, 'UTC')), ...ohlcv(b)]),
    'Massive flat files': table('ticker,volume,open,close,high,low,window_start,transactions', bars,
      (b) => ['XYZ', b.volume, b.open, b.close, b.high, b.low, `${b.time}000000`, 9]),
    CryptoDataDownload: `https://example.com\n${table('unix,date,symbol,open,high,low,close,Volume USD,Volume XYZ', newestFirst,
      (b) => [b.time, local(b.time, undefined, 'UTC'), 'XYZ/USD', ...ohlc(b), b.volume * b.close, b.volume])}`,
    'IQFeed, with a running total': table('', bars.map(ending), (b, row) => [local(b.time), b.high, b.low, b.open, b.close, 90_000 * (row % 78), b.volume, 0]),
    'yfinance, for the ticker C': table('Price,Close,High,Low,Open,Volume\nTicker,C,C,C,C,C\nDatetime,,,,,', bars, (b) => [iso(b), b.close, b.high, b.low, b.open, b.volume]),
    Kraken: table('', bars, (b) => [seconds(b), ...ohlcv(b), 9]),
    Gate: table('', bars, (b) => [seconds(b), b.volume, b.close, b.high, b.low, b.open]),
    'TradingView, with indicators': table('time,open,high,low,close,Volume MA,Volume,Upper Band,Daily High', bars, (b) => [seconds(b), ...ohlc(b), 5, b.volume, 'NaN', 2000]),
    'Tiingo, with adjusted columns': table('date,close,high,low,open,volume,adjClose,adjHigh,adjLow,adjOpen,adjVolume', bars,
      (b) => [iso(b), b.close, b.high, b.low, b.open, b.volume, 2, 3, 1, 2, 7]),
    'bid and ask prices': table('Date,BidOpen,BidHigh,BidLow,BidClose,AskOpen,AskHigh,AskLow,AskClose,TickQty', bars, (b) => [iso(b), ...ohlc(b), 2, 3, 1, 2, b.volume]),
    'MetaTrader for Python': table('time,open,high,low,close,tick_volume,spread,real_volume', bars, (b) => [local(b.time + 7 * 3_600_000), ...ohlc(b), 9, 1, b.volume]),
    'pandas, with its index': table(`,${HEADER}`, bars, (b, row) => [40_000 + row, local(b.time), ...ohlcv(b)]),
    'pandas, with an unnamed time': table(',Open,High,Low,Close,Volume', bars, (b) => [local(b.time, 'yyyy-MM-dd HH:mm:ssZZ'), ...ohlcv(b)]),
    'pandas, with no names': table(',0,1,2,3,4,5', bars, (b, row) => [row, b.time, ...ohlcv(b)]),
    'pandas, printed': table('        open  high  low  close  volume', bars, (b) => [local(b.time), ...ohlcv(b)], '   '),
    'R, with row names': table('"time" "open" "high" "low" "close" "volume"', bars, (b, row) => [quoted(row + 1), quoted(local(b.time)), ...ohlcv(b)], ' '),
    quantmod: table('Index,XYZ.Open,XYZ.High,XYZ.Low,XYZ.Close,XYZ.Volume,XYZ.Adjusted', bars, (b) => [local(b.time), ...ohlcv(b), 1]),
    'Excel, with serial dates': table(HEADER, bars, (b) => [serial(b).toFixed(5), ...ohlcv(b)]),
    'Excel, with a serial and a fraction': table(`date,${HEADER}`, bars, (b) => [Math.floor(serial(b)), (serial(b) % 1).toFixed(9), ...ohlcv(b)]),
    'Excel, with midnight on its dates': table(`date,${HEADER}`, bars, (b) => [...dated(b, 'yyyy-MM-dd 00:00:00', 'Hmm'), ...ohlcv(b)]),
    'Excel in German': `sep=;\n${table('Datum;Uhrzeit;Eröffnung;Hoch;Tief;Schluss;Volumen', bars,
      (b) => [...dated(b, 'dd.MM.yy', 'HH:mm', 'Europe/Berlin'), ...ohlcv(b).map(german)], ';')}\n;;;;;;\nSumme;;1;1;1;1;1`,
    'Excel, with each line in one cell': ownFormat(bars).split('\n').map(quoted).join('\n'),
    'a database, with both edges': table('fetched_at|end_time|start_time|open_price|high_price|low_price|close_price|total_volume', bars,
      (b) => ['2026-04-01T00:00:00Z', iso(ending(b)), iso(b), ...ohlcv(b)], '|'),
    'a table of close times': table('closeTime,open,high,low,close,volume', bars, (b) => [b.time + BAR_MS - 1, ...ohlcv(b)]),
    'files joined end to end': `${ownFormat(bars.slice(0, 50))}\n${ownFormat(bars.slice(50, 99))}\n${table('time,close,high,low,open,volume', bars.slice(99),
      (b) => [iso(b), b.close, b.high, b.low, b.open, b.volume])}`,
  }))('%s', async (_, text) => void (await expectSameBars(text)));
});

describe('JSON in the manner of', () => {
  const short = (b) => ({
    t: iso(b),
    o: b.open,
    h: b.high,
    l: b.low,
    c: b.close,
    v: b.volume,
    n: 9,
    vw: b.open,
  });
  const values = ({ open, high, low, close, volume }) => ({ open, high, low, close, volume });
  const names = ['open', 'high', 'low', 'close', 'volume'];
  const keyed = (keyOf, valueOf) => Object.fromEntries(bars.map((b, row) => [keyOf(b, row), valueOf(b)]));
  const byName = (columnOf, fields = names) =>
    Object.fromEntries(fields.map((name) => [name, columnOf(name)]));

  // prettier-ignore
  test.each(Object.entries({
    Alpaca: { bars: { XYZ: bars.map(short) }, next_page_token: null },
    Massive: { ticker: 'XYZ', results: bars.map((b) => ({ ...short(b), t: b.time })), status: 'OK' },
    Schwab: { candles: bars.map((b) => ({ ...values(b), datetime: b.time })), symbol: 'XYZ', empty: false },
    'Twelve Data': { meta: { symbol: 'XYZ', exchange_timezone: 'America/New_York' }, values: newestFirst.map((b) => ({ datetime: local(b.time), ...byName((name) => String(b[name])) })) },
    'Alpha Vantage': { 'Meta Data': { '2. Symbol': 'XYZ', '6. Time Zone': 'US/Eastern' },
      'Time Series (5min)': keyed((b) => local(b.time), (b) => Object.fromEntries(names.map((name, at) => [`${at + 1}. ${name}`, String(b[name])]))) },
    Yahoo: { chart: { result: [{ meta: { symbol: 'XYZ', timezone: 'EDT', validRanges: ['1d'], tradingPeriods: [[{ start: 1, end: 2 }]] },
      timestamp: bars.map(seconds), indicators: { quote: [byName((name) => bars.map((b) => b[name]))] } }], error: null } },
    Finnhub: { s: 'ok', ...byName((name) => bars.map((b) => short(b)[name]), [...'tohlcv']) },
    OANDA: { instrument: 'XYZ', candles: bars.map((b) => ({ complete: true, volume: b.volume, time: iso(b), mid: { o: b.open, h: b.high, l: b.low, c: b.close } })) },
    Databento: bars.map((b) => ({ hd: { ts_event: `${b.time}000000`, rtype: 33 }, ...values(b) })),
    ccxt: bars.map((b) => [b.time, ...ohlcv(b)]),
    Coinbase: newestFirst.map((b) => [seconds(b), b.low, b.high, b.open, b.close, b.volume]),
    KuCoin: { code: '200000', data: newestFirst.map((b) => [seconds(b), b.open, b.close, b.high, b.low, b.volume, b.volume * b.close].map(String)) },
    Kraken: { error: [], result: { XYZUSD: bars.map((b) => [seconds(b), ...ohlc(b), (b.high + b.low) / 2, b.volume, 9]), last: 1 } },
    Bybit: { retCode: 0, result: { symbol: 'XYZ', list: newestFirst.map((b) => [b.time, ...ohlcv(b), 1].map(String)) }, time: 1773500000000 },
    'a Binance stream': bars.map((b) => ({ e: 'kline', E: b.time + 9, s: 'XYZ', k: { T: b.time + BAR_MS - 1, L: 5, V: 1, ...short(b), t: b.time } })),
    'pandas, by column': byName((name) => keyed((b) => b.time, (b) => b[name])),
    'pandas, by column and row number': byName((name) => keyed((_, row) => row, (b) => b[name]), ['time', ...names]),
    'pandas, by index': keyed((b) => b.time, values),
    'pandas, split': { columns: names, index: bars.map(iso), data: bars.map(ohlcv) },
    'pandas, as a table': { schema: { fields: names.map((name) => ({ name, type: 'number' })), primaryKey: ['time'] }, data: bars },
  }))('%s', async (_, document) => void (await expectSameBars(JSON.stringify(document))));

  test.each([
    ['objects', bars],
    ['arrays', bars.map((b) => [b.time, ...ohlcv(b)])],
    ['pages', [{ bars: bars.slice(0, 99).map(short) }, { bars: bars.slice(99).map(short) }]],
  ])('JSON Lines of %s', async (_, lines) => {
    await expectSameBars(`// exported\n${lines.map((line) => JSON.stringify(line)).join('\n')}`);
  });
});

test.each([
  "yyyy-MM-dd'T'HH:mm:ss.SSSZZZ",
  'yyyy-MM-dd HH:mm:ss ZZZ ZZZZ',
  'yyyy-MM-dd HH:mm ZZZZ',
  "yyyy-MM-dd HH:mm 'EST'",
  "yyyy-MM-dd'T'HH:mmZZ'['z']'",
  "yyyy-MM-dd HH:mm 'UTC'Z",
  "EEE MMM dd yyyy HH:mm:ss 'GMT'ZZZ '('ZZZZZ')'",
  'EEE, dd MMM yyyy HH:mm:ss ZZZ',
  'MMMM d, yyyy h:mm:ss a',
  'dd-MMM-yy HH:mm',
  'dd/MM/yyyy HH:mm',
  'yyyyMMddHHmm',
  "yyyyMMdd'T'HHmmss",
])('reads times written as %s', async (format) => {
  await expectSameBars(table(HEADER, bars, (b) => [quoted(local(b.time, format)), ...ohlcv(b)]));
});

describe('bytes', () => {
  const text = `Kurse für XYZ\r\n${ownFormat(bars).replaceAll('\n', '\r\n')}\r\n`;

  test.each(
    Object.entries({
      'UTF-8 with a mark': Buffer.from(`\ufeff${ownFormat(bars)}`),
      'UTF-16LE': Buffer.from(`\ufeff${text}`, 'utf16le'),
      'UTF-16BE without a mark': Buffer.from(text, 'utf16le').swap16(),
      'a legacy code page': Buffer.from(text, 'latin1'),
      'old Mac line ends': Buffer.from(text.replaceAll('\n', '')),
      gzip: gzipSync(text),
      JSON: Buffer.from(JSON.stringify(bars.map((bar) => ({ ...bar, note: 'a "]}\\' })))),
    }),
  )('in %s give the same bars, however they are cut into chunks', async (_, bytes) => {
    const chunks = Array.from({ length: Math.ceil(bytes.length / 7) }, (_, at) =>
      bytes.subarray(7 * at, 7 * at + 7),
    );
    await expectSameBars(chunks);
  });
});

describe('several symbols', () => {
  const long = table(
    `symbol,${HEADER}`,
    bars.flatMap((b) => [
      ['ABC', iso(b), 2, 3, 2, 2, 70],
      ['XYZ', iso(b), ...ohlcv(b)],
    ]),
    (cells) => cells,
  );
  const wide = (header) => table(header, bars, (b) => [iso(b), ...ohlcv(b).flatMap((value) => [2, value])]);
  const twice = (name) =>
    ['Open', 'High', 'Low', 'Close', 'Volume']
      .flatMap((field) => [name(field, 'ABC'), name(field, 'XYZ')])
      .join();

  test.each(
    Object.entries({
      'a column': long,
      'a column without a header': long.slice(long.indexOf('\n')),
      'a second header row': wide(
        `Price,${twice((field) => field)}\nTicker,${twice((_, symbol) => symbol)}\nDatetime,,,`,
      ),
      'a first header row': wide(`,${twice((_, symbol) => symbol)}\n,${twice((field) => field)}`),
      'the names': wide(`Date,${twice((field, symbol) => `${field}_${symbol}`)}`),
      'JSON keys': JSON.stringify({ ABC: bars.slice(0, 9), XYZ: bars }),
    }),
  )('in %s need a symbol', async (_, text) => {
    expect((await expectSameBars(text, { symbol: 'XYZ' })).symbol).toBe('XYZ');
    expect(await refusalOf(read(text))).toMatch(/ABC, XYZ. Choose one. {symbol}/);
    await expect(read(text, { symbol: 'QRS' })).rejects.toThrow(/ABC, XYZ, but not QRS/);
  });

  test('are refused where nothing tells them apart', async () => {
    expect(await refusalOf(read(long.replace(/^\w+,/gm, '')))).toMatch(/quite other prices.*{symbol}/);
  });

  test('a lone symbol is returned, matched without its venue, and never renamed', async () => {
    const text = table(`ticker,${HEADER}`, bars, (b) => ['NASDAQ:XYZ', iso(b), ...ohlcv(b)]);
    expect((await read(text)).symbol).toBe('NASDAQ:XYZ');
    await expectSameBars(text, { symbol: 'xyz' });
    await expect(read(text, { symbol: 'QRS' })).rejects.toThrow(/but not QRS/);
  });
});

test('`columns` names the columns in place of a header', async () => {
  const text = table('wann,a,b,c,d,e,f', bars, (b) => [iso(b), 7, ...ohlcv(b)]);
  await expectSameBars(text, { columns: ['time', '-', 'open', 'high', 'low', 'close', 'volume'] });
});

test('cells are split as csv-parse splits them', () => {
  const cell = fc.string({ unit: fc.constantFrom(...'a1,;"\n') });
  const law = fc.property(fc.array(cell, { minLength: 2 }), (cells) => {
    const line = cells
      .map((text) => (/[,"\n]/.test(text) ? quoted(text.replaceAll('"', '""')) : text))
      .join();
    expect(splitCells(line, ',')).toEqual(parse(line)[0].map((text) => text.trim()));
  });
  fc.assert(law, { seed: 1 });
});

test('plain decimals are read exactly as Number reads them', () => {
  const law = fc.property(fc.stringMatching(/^\d{1,10}(\.\d{1,12})?$/), (text) => {
    expect([readNumber(text, 'point'), readNumber(text.replace('.', ','), 'comma')]).toEqual([+text, +text]);
  });
  fc.assert(law, { seed: 1, numRuns: 1000 });
});

test.each([
  ['1,234.5', 1234.5],
  ['1.234,5', 1234.5],
  ["1'234.5", 1234.5],
  ['1\u00a0234,5', 1234.5],
  ['12,34,567', 1234567],
  ['$1,234', 1234],
  ['1.5M', 1500000],
  ['1.2E+03', 1200],
  ['12,34,5', NaN],
  ['5%', NaN],
])('the number %s is %f', (text, value) => expect(readNumber(text, 'point')).toBe(value));
