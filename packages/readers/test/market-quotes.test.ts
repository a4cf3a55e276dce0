import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createCalendar, formatTime } from '@bellwether/market';
import { needData, scratchFolder } from '@bellwether/testing';
import { describe, expect, test } from 'vitest';
import { readMarketQuotes } from '../src/index.js';
import { QUOTE_FILES } from './quote-files.js';

const read = (lines, options = {}) => readMarketQuotes({ text: lines.join('\n') }, options);
const SEEN = '2026-03-10T15:30:00Z';
const EXPIRY = Date.parse('2026-03-13T20:00Z');
const PLAIN = 'time,contract,bid,ask';

describe('one chain reads the same', () => {
  test.each(Object.entries(QUOTE_FILES))('from %s', async (name, lines) => {
    const { snapshots, warnings } = await read(
      lines,
      name === 'yfinance' ? { quotedAt: '2026-03-10T11:30' } : {},
    );
    expect(snapshots).toMatchObject(
      [
        {
          symbol: name === 'OptionsDX' ? undefined : 'XYZ',
          time: Date.parse(SEEN),
          quotes: [
            { expiry: EXPIRY, strike: 52.5, right: 'call', bid: 0.8, ask: 0.85 },
            { expiry: EXPIRY, strike: 52.5, right: 'put', bid: 3, ask: 3.1 },
          ],
        },
      ].map(({ symbol, ...rest }) => (symbol ? { symbol, ...rest } : rest)),
    );
    expect(warnings).toEqual([]);
  });

  test.each([
    'en-US',
    'en-GB',
    'fr',
    'de',
    'es',
    'pt-BR',
    'it',
    'nl',
    'pl',
    'ru',
    'tr',
    'fi',
    'el',
    'ja',
    'ko',
    'zh-CN',
    'zh-TW',
    'vi',
    'he',
  ])("from Cboe's table in a browser set to %s", async (language) => {
    const time = Date.parse('2026-03-10T19:19Z');
    const title = new Date(time).toLocaleString(language, {
      ...{ year: 'numeric', month: 'long', day: 'numeric', hour: 'numeric', minute: 'numeric' },
      ...{ timeZone: 'America/New_York', timeZoneName: 'short' },
    });
    const { snapshots } = await read(
      QUOTE_FILES["Cboe's table"].with(2, `"Date: ${title}",Bid: 50.29,Ask: 50.31`),
    );
    expect(snapshots).toMatchObject([{ time, quality: 'delayed' }]);
  });
});

const brief = ({ snapshots }) =>
  snapshots.flatMap(({ symbol, time, quotes }) =>
    quotes.map(({ expiry, strike, right, bid }) =>
      [symbol, formatTime(time), formatTime(expiry), strike, right, bid].join(' '),
    ),
  );

describe('what a file leaves unsaid', () => {
  function readNamed(context, name, lines, options = {}) {
    const path = join(scratchFolder(context), name);
    writeFileSync(path, lines.join('\n'));
    return readMarketQuotes(path, options);
  }
  const STACKED = ['Strike,Moneyness,Bid,Ask,"Open Int",Type,Time', '52.50,-4%,0.80,0.85,7,Call,02/02/26'];

  test("is in the name of Barchart's, whose own times are of trades", async (context) => {
    const name = 'xyz-options-exp-2026-03-13-weekly-show-all-stacked-03-10-2026.csv';
    expect(brief(await readNamed(context, name, STACKED))).toEqual([
      'XYZ 2026-03-10T20:00:00Z 2026-03-13T20:00:00Z 52.5 call 0.8',
    ]);
    const sideBySide = [
      'Type,Bid,Ask,Time,Strike,Type,Bid,Ask,Time',
      'Call,0.80,0.85,09:41 ET,52.50,Put,3.00,3.10,02/02/26',
      '"Downloaded from Barchart.com as of 03-10-2026 10:30am CDT"',
    ];
    expect(brief(await readNamed(context, name, sideBySide))).toEqual([
      `XYZ ${SEEN} 2026-03-13T20:00:00Z 52.5 call 0.8`,
      `XYZ ${SEEN} 2026-03-13T20:00:00Z 52.5 put 3`,
    ]);
  });

  test("is in the name of the NSE's, but for the time", async (context) => {
    const lines = [
      'CALLS,,PUTS',
      ',CHNG IN OI,LTP,BID,ASK,STRIKE,BID,ASK,LTP,',
      ',-,90.00,89.50,90.50,"24,000.00",-,-,-,',
    ];
    const file = await readNamed(context, 'option-chain-ED-NIFTY-17-Mar-2026.csv', lines, {
      quotedAt: '2026-03-10T11:00',
    });
    expect(brief(file)).toEqual(['NIFTY 2026-03-10T05:30:00Z 2026-03-17T10:00:00Z 24000 call 89.5']);
  });

  test('is asked for, and a date alone is its close', async () => {
    await expect(read(STACKED)).rejects.toMatchObject({ remedies: [{ option: 'quotedExpiry' }] });
    await expect(read(STACKED, { quotedExpiry: '2026-03-13' })).rejects.toMatchObject({
      remedies: [{ option: 'quotedAt' }],
    });
    expect(brief(await read(STACKED, { quotedExpiry: '2026-03-13', quotedAt: '2026-03-10' }))).toEqual([
      ' 2026-03-10T20:00:00Z 2026-03-13T20:00:00Z 52.5 call 0.8',
    ]);
  });

  test('may be a delay', async () => {
    const lines = QUOTE_FILES["Cboe's table"];
    expect((await read(lines)).diagnostics).toContainEqual(
      expect.objectContaining({ remedies: [{ option: 'quoteDelay', value: '15' }] }),
    );
    const { snapshots, diagnostics } = await read(lines, { quoteDelay: 15 });
    expect([formatTime(snapshots[0].time), diagnostics]).toEqual(['2026-03-10T15:15:00Z', []]);
    await expect(read(lines, { quoteDelay: -1 })).rejects.toThrow(/delay must be from 0/);
  });

  test.each([
    ['XYZ260313C00052500,03/13/2026', '2026-03-10'],
    ['XYZ261106C00052500,06/11/2026', '2026-10-02'],
  ])('may be the order of dates, which the expiry in %s shows', async (row, date) => {
    const { snapshots } = await read([
      'DataDate,OptionSymbol,Expiration,Bid,Ask',
      `03/10/2026,${row},0.8,0.85`,
    ]);
    expect(formatTime(snapshots[0].time)).toBe(`${date}T20:00:00Z`);
  });
});

test("DataShop's quotes of 15:45 have that time, and an adjusted root's are left out", async () => {
  const file = await read([
    'underlying_symbol,quote_date,root,expiration,strike,option_type,bid_1545,ask_1545,bid_eod,ask_eod',
    'XYZ,2026-03-10,XYZ,2026-03-13,52.5,C,0.8,0.85,0.6,0.9',
    'XYZ,2026-03-10,XYZ1,2026-03-13,52.5,C,7,8,7,8',
    'XYZ,2026-11-27,XYZ,2026-12-04,52.5,C,0.5,0.55,0.4,0.6',
  ]);
  expect(brief(file)).toEqual([
    'XYZ 2026-03-10T19:45:00Z 2026-03-13T20:00:00Z 52.5 call 0.8',
    'XYZ 2026-11-27T17:45:00Z 2026-12-04T21:00:00Z 52.5 call 0.5',
  ]);
  expect(file.diagnostics).toMatchObject([{ code: 'unpriced-quotes', level: 'note' }]);
});

test('quotes that bound no price are left out, and counted', async () => {
  const rows = [
    ['XYZ260313C00050000', '1,1.1', SEEN],
    ['XYZ260313C00051000', '0,0.1', SEEN],
    ['XYZ260313C00052000', ',', SEEN],
    ['XYZ260313C00053000', '2,1', SEEN],
    ['XYZ260306C00050000', '1,1.1', SEEN],
    ['XYZ260313C00054000', '1,1.1', '2026-02-10T15:30Z'],
    ['XYZ1260313C00050000', '9,9.1', SEEN],
    ['XYZ', '50.29,50.31', SEEN],
  ];
  const { snapshots, notes } = await read([
    `${PLAIN},updated`,
    ...rows.map((row) => `${SEEN},${row.join()}`),
  ]);
  expect(snapshots[0].quotes).toMatchObject([{ strike: 50, bid: 1 }]);
  expect(notes.join()).toMatch(
    /adjusted.*line 8.*not options.*line 9.*1 empty, 1 one-sided, 1 crossed, 1 expired, 1 long-dead/,
  );
});

test('a quote that put-call parity shows to be weeks old is left out', async () => {
  const rows = [30, 44, 46, 48, 50, 52, 54, 56].flatMap((strike) => [
    `${SEEN},XYZ260313C000${strike}000,${strike === 30 ? '12,12.1' : [1, 1.1].map((side) => Math.max(50 - strike, 0) + side).join()}`,
    `${SEEN},XYZ260313P000${strike}000,${[1, 1.1].map((side) => Math.max(strike - 50, 0) + side).join()}`,
  ]);
  const { snapshots } = await read([PLAIN, ...rows]);
  expect(snapshots[0].quotes).toHaveLength(15);
  expect(snapshots[0].quotes[0]).toMatchObject({ strike: 30, right: 'put' });
});

test('a chain fetched piece by piece is one snapshot, known from its last piece', async () => {
  const { snapshots } = await read([
    PLAIN,
    '2026-03-10 12:30:00,XYZ260313C00050000,2,2.1',
    '2026-03-10 11:30:00,XYZ260313C00050000,1,1.1',
    '2026-03-10 11:30:07,XYZ260320C00050000,1.5,1.6',
  ]);
  expect(snapshots.map(({ time, quotes }) => [formatTime(time), quotes.length])).toEqual([
    ['2026-03-10T15:30:07Z', 2],
    ['2026-03-10T16:30:00Z', 1],
  ]);
});

test("SPX's monthly contracts settle at the open, beside SPXW's at the close", async () => {
  const { snapshots } = await read([
    PLAIN,
    `${SEEN},SPXW260320C06000000,51,52`,
    `${SEEN},SPX260320C06000000,49,50`,
  ]);
  expect(snapshots).toHaveLength(1);
  expect(snapshots[0].quotes.map(({ root, expiry }) => `${root} ${formatTime(expiry)}`)).toEqual([
    'SPX 2026-03-20T13:35:00Z',
    'SPXW 2026-03-20T20:00:00Z',
  ]);
});

test('premiums in coin become dollars at their own forward', async () => {
  const header = 'timestamp,instrument_name,best_bid_price,best_ask_price,underlying_price';
  const row = `${Date.parse(SEEN)},BTC-27MAR26-70000-C,0.02,0.025`;
  const { snapshots } = await read([header, `${row},70400`]);
  expect(snapshots[0].quotes).toMatchObject([
    { expiry: Date.parse('2026-03-27T08:00Z'), bid: 1408, ask: 1760 },
  ]);
  await expect(read([header, `${row},`])).rejects.toThrow(/premium is in coin/);
});

test.each([
  [['contract,bid,ask', 'XYZ260313C00050000,1,1.1'], {}, /does not say when/],
  [[PLAIN, `${SEEN},XYZ260313C00050000,one,1.1`], {}, /line 2: The bid is "one"/],
  [[PLAIN, `${SEEN},XYZ260313C00050000,1,1,1,2`], {}, /line 2: it has 6 cells/],
  [[PLAIN, `${SEEN},XYZ260313C00050000,0,0`], {}, /No quote can be used.*1 empty/],
  [[PLAIN, `${SEEN},XYZ260314C00050000,1,2`], { calendar: createCalendar('nyse') }, /no session on nyse/],
  [
    [PLAIN, `${SEEN},XYZ260313C00050000,1,2`, '2026-03-10T16:30Z,XYZ260313C00050000,1,2'],
    { quotedAt: SEEN },
    /2 snapshots/,
  ],
  [['time,open,high,low,close', `${SEEN},1,1,1,1`], {}, /no option quotes/],
])('%j is refused', async (lines, options, message) => {
  await expect(read(lines, options)).rejects.toThrow(message);
});

test.for([
  ['cboe_SPY_2022-07-08_close.csv', 'SPY', '2022-07-09T21:28:00Z', 1, 8190],
  ['cboe_SPY_2022-07-12_close.json', 'SPY', '2022-07-12T22:57:33Z', 1, 8650],
  ['../replies/schwab_chain_SPX.json', 'SPX', '2025-05-09T20:59:57Z', 1, 21],
  ['../replies/yahoo_options_AAPL.json', 'AAPL', '2025-10-28T16:49:18Z', 1, 87],
  ['cboe_TSLA_french.csv', 'TSLA', '2023-11-10T23:55:00Z', 1, 349],
  ['deribit_BTC_2025-03-01.csv', 'BTC', '2025-03-01T16:40:00Z', 1, 721],
  ['deribit_orderbook_BTC_2021-02-11.csv', 'BTC', '2021-02-11T18:38:48Z', 2, 266],
  ['optionsdx_AAPL_2016-04-01.txt', undefined, '2016-04-01T20:00:00Z', 1, 587],
  ['yahoo_SPY_hourly_2025-07-30.csv', 'SPY', '2025-07-30T14:23:50Z', 15, 40_227],
  ['yfinance_AAPL_2025-09-26_close.csv', 'AAPL', '2025-09-26T20:00:00Z', 1, 1907],
])('the real %s', async ([file, symbol, time, count, quotes], t) => {
  const options = file.startsWith('deribit_BTC') ? { quotedAt: time } : {};
  const { snapshots, warnings } = await readMarketQuotes(needData(t, `chains/${file}`), options);
  const total = snapshots.reduce((sum, snapshot) => sum + snapshot.quotes.length, 0);
  expect([snapshots[0].symbol, formatTime(snapshots[0].time), snapshots.length, total]).toEqual([
    symbol,
    time,
    count,
    quotes,
  ]);
  expect(warnings).toEqual([]);
});
