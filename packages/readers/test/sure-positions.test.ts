import { createCalendar } from '@bellwether/market';
import { describe, expect, test } from 'vitest';
import { readPositions } from '../src/index.js';

const CALL = 'XYZ260618C00052500';

/** Rows are written between bars. */
const read = (rows, options = {}) => readPositions({ text: rows.replaceAll(' | ', '\n') }, options);
const codes = ({ diagnostics }, level) =>
  diagnostics.filter((each) => each.level === level).map(({ code }) => code);

function readsAs(cases) {
  test.each(cases)('%s', async (rows, book) => {
    const file = await read(rows);
    expect(Object.fromEntries(file.positions.map(({ symbol, quantity }) => [symbol, quantity]))).toEqual(
      book,
    );
    expect([file.leftOut, file.warnings]).toEqual([[], []]);
  });
}

function refuses(cases) {
  test.each(cases)('%s is refused', (rows, cause) => expect(read(rows)).rejects.toThrow(cause));
}

describe('sides', () => {
  readsAs([
    [`Symbol,Way,Qty | ${CALL},S,2`, { [CALL]: -2 }],
    [`Symbol,Colour,Qty | ${CALL},Sold,2 | XYZ,Bought,100`, { [CALL]: -2, XYZ: 100 }],
    [`Symbol,Position,Contracts | ${CALL},Short Call,2`, { [CALL]: -2 }],
    [`Symbol,Short?,Qty | ${CALL},yes,2 | XYZ,no,100`, { [CALL]: -2, XYZ: 100 }],
    [`Symbol,Sign,Qty | ${CALL},-1,2 | XYZ,1,100`, { [CALL]: -2, XYZ: 100 }],
    [`Symbol,Qty | Short positions | ${CALL},2 | Long positions | XYZ,100`, { [CALL]: -2, XYZ: 100 }],
    [`XYZ,100,long | ${CALL},2,short`, { [CALL]: -2, XYZ: 100 }],
    [
      `[{"symbol": "XYZ", "qty": 100}, {"symbol": "${CALL}", "qty": 2, "how": "short"}]`,
      { [CALL]: -2, XYZ: 100 },
    ],
    ['Symbol,Qty,Term,Analyst Rating | XYZ,100,Short,Sell | ABC,5,Long,Buy', { XYZ: 100, ABC: 5 }],
    ['Symbol,Underlying,Name,Qty | S,S,Short Hills Corp,100', { S: 100 }],
    [
      'chain_symbol,expiration_date,strike_price,option_type,type,quantity | XYZ,2026-06-18,52.5000,call,short,2.0000',
      { [CALL]: -2 },
    ],
  ]);
  refuses([
    [`Symbol,Qty,Remark | ${CALL},2,short | XYZ,100,core`, /line 2: the column "Remark" says "short"/],
    [`Symbol,Qty,Cost Effect | ${CALL},2,Credit`, /"Cost Effect"/],
    [`Symbol,Qty,Side | ${CALL},2,W`, /"Side" says "W"/],
    [`Symbol,Qty,Side,Way | ${CALL},2,Long,Sell`, /"Way".*also marked as long/],
    ['Symbol,Qty,Type | XYZ,100,S', /"Type" says "S"/],
  ]);
});

describe('contracts', () => {
  readsAs([
    ...[
      'XYZ Jun 18 2026 52.5 Call',
      "Jun 18 '26 $52.50 Call",
      'XYZ 6/18/2026 Call $52.50',
      'XYZ $52.5 Call 06/18/26',
      'XYZ 2026-06-18 52.5C',
      'XYZ_061826C52.5',
    ].map((name) => [`Ticker,Description,Qty | XYZ,${name},-2 | XYZ,shares,100`, { [CALL]: -2, XYZ: 100 }]),
    ['Ticker,Expiration Day,Strike $,Flavour,Qty | XYZ,2026-06-18,52.5,C,-2', { [CALL]: -2 }],
    [
      'Ticker,Expiry,Strike,Right,Contracts,Shares | XYZ,2026-06-18,52.5,C,-2, | XYZ,,,,0,100',
      { [CALL]: -2, XYZ: 100 },
    ],
    [
      'Symbol,Name,Qty | QYLD,GLOBAL X NASDAQ 100 COVERED CALL ETF,10 | GOOG,ALPHABET INC CL C,5',
      { QYLD: 10, GOOG: 5 },
    ],
    [
      'Symbol,Option Code,Exp,Strike,Type,Qty | SPX,SPXW260618P6000,18 JUN 26,6000,PUT,-1 | SPX,SPX260618P6000,18 JUN 26,6000,PUT,+1',
      { SPXW260618P06000000: -1, SPX260618P06000000: 1 },
    ],
  ]);
  refuses([
    ['Ticker,Description,Qty | XYZ,June 52.5 call,-2', /"Description" says "June 52.5 call"/],
    ['Ticker,Qty,Notes | XYZ,100,XYZ Jun 18 2026 52.5 Call', /"Notes"/],
    ['Ticker,Qty,Flavour,K | XYZ,-2,Put,45', /"Flavour" says "Put"/],
    ['Ticker,Qty,Price,Value | XYZ,-2,0.84,-168', /"Value".*100 times its price/],
  ]);
});

describe('lots', () => {
  readsAs([
    ['Symbol,Qty,Row | XYZ,300,Total | XYZ,100,Lot | XYZ,200,Lot | LOT,5,Total', { XYZ: 300, LOT: 5 }],
    ['Symbol,Qty,Level | XYZ,100,LOT | XYZ,200,LOT', { XYZ: 300 }],
    ['Symbol,Qty,Price |  XYZ,300,5 |   01/05/2026,100,5 |   02/02/2026,200,5', { XYZ: 300 }],
    ['Symbol,Qty,Acquired | XYZ,300,Various | XYZ,100,2026-01-05 | XYZ,200,2026-02-02', { XYZ: 300 }],
    ['Symbol,Qty,Acquired | XYZ,300,2026-01-02 | XYZ,100,2026-01-05 | XYZ,200,2026-02-02', { XYZ: 600 }],
    ['Account,Symbol,Qty | A,XYZ,100 | B,XYZ,200 | Total,XYZ,300', { XYZ: 300 }],
    ['Account,Symbol,Qty | A,XYZ,100 | B,XYZ,200 | C,XYZ,300', { XYZ: 600 }],
    ['Symbol,Qty | XYZ,100 | XYZ,200 | XYZ Total,300 | Grand Total,300 | EQUITY,"$15,090.00"', { XYZ: 300 }],
  ]);
  refuses([
    ['Symbol,Qty,Price | XYZ,300,5 | XYZ,100,5 | XYZ,200,5', /one row is the sum of the others/],
    ['Symbol,Qty,Acquired | XYZ,300, | XYZ,100,2026-01-05', /with a date and without/],
    ['Date,Symbol,Qty | 2026-03-09,XYZ,100 | 2026-03-10,XYZ,100', /"Date" differs/],
  ]);

  test("of several days' books, the last counts", async () => {
    const file = await read(
      'ReportDate,Symbol,Quantity | 20260310,XYZ,300 | 20260309,XYZ,100 | 20260309,ABC,5',
    );
    expect(file).toMatchObject({
      positions: [{ symbol: 'XYZ', quantity: 300 }],
      heldAt: Date.parse('2026-03-10T20:00Z'),
    });
    expect(codes(file, 'warning')).toEqual(['earlier-days']);
  });
});

describe('what is no book', () => {
  readsAs([
    ['Symbol,Qty | XYZ,100 | Open orders | Symbol,Qty | XYZ,50', { XYZ: 100 }],
    [
      '{"positions": [{"symbol": "XYZ", "qty": 100}], "orders": [{"symbol": "XYZ", "qty": 50}]}',
      { XYZ: 100 },
    ],
  ]);
  refuses([
    [`Date,Deal,Qty,Symbol | 3/9/2026,Sell,4,${CALL}`, /seems to be trades.*"Deal".*export of positions/],
    ['Symbol,Qty,Status | XYZ,100,Cancelled', /"Status"/],
    [
      'Symbol,Qty,Side,Since | XYZ,2,Buy,2026-01-20 | Date,Symbol,Qty | 2026-03-02,ABC,7',
      /line 4 may be trades.*"Date"/,
    ],
    ['Symbol,Qty | XYZ,100 | Symbol,Qty,Way | ABC,50,Buy', /line 4 may be trades.*"Way"/],
    ['contract,bid,ask | XYZ260618C00052500,1,2', /seems to be option quotes/],
    ['time,open,high,low,close | 2026-03-10,1,1,1,1', /seems to be price bars/],
    [
      'Posizioni aperte,Header,DataDiscriminator,Simbolo,Quantità | Posizioni aperte,Data,Summary,XYZ,5',
      /in English/,
    ],
    ['%PDF-1.7 | 1 0 obj', /^The file is a PDF document\. /],
    ['\x01\x02\x03\x04\x05secret', /^The file is binary\. [\w ]+\.$/],
    ['OFXHEADER:100 | DATA:OFXSGML', /OFX/],
    ['<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "XYZ">]><a symbol="&b;" quantity="1"/>', /DOCTYPE/],
    ['<?xml version="1.0"?><a symbol="&b;" quantity="1"/>', /undefined entity/],
    ['<FlexQueryResponse type="AF"><FlexStatements>', /cut short/],
  ]);
});

describe("a file's own values", () => {
  readsAs([
    [
      `Symbol,Side,Qty,Value | XYZ,Long,100,5030 | ${CALL},Short,2,168 | Total,,,4862`,
      { XYZ: 100, [CALL]: -2 },
    ],
    ['Symbol,Qty,Value | XYZ,100,5030 | Cash,,-1000 | Total,,4030', { XYZ: 100 }],
  ]);
  refuses([
    [`Symbol,Qty,Market Value | ${CALL},2,($168.00)`, /it is long, but the column "Market Value"/],
    [`Symbol,Qty,Value | XYZ,100,5030 | ${CALL},2,168 | Total,,4862`, /total at line 4.*short has no sign/],
  ]);

  test('warn where they do not settle it', async () => {
    expect(codes(await read('Symbol,Qty,Value | XYZ,100,5030 | Total,,4000'), 'warning')).toEqual([
      'doubtful-sign',
    ]);
  });
});

test.each([
  ['Symbol,Qty,Avg Price | XYZ,100,50 | XYZ,300,54', 53],
  ['Symbol,Qty,Avg Price | XYZ,100,50 | XYZ,300,', undefined],
  ['Symbol,Qty,Avg Price | XYZ,100,50 | XYZ,-30,54', undefined],
  [`Symbol,Qty,Cost Basis,Market Value | ${CALL},-2,-$420.00,-$168.00`, 2.1],
  [`Symbol,Qty,Average Cost,Last | ${CALL},-2,2.10,0.84`, 2.1],
  [`Symbol,Qty,Average Cost,Last | ${CALL},-2,210,0.84`, undefined],
  ['Symbol,Qty,Cost Basis,Price | XYZ,10,48,50', undefined],
  [
    'chain_symbol,expiration_date,strike_price,option_type,quantity,average_price | XYZ,2026-06-18,52.5,call,2,84',
    0.84,
  ],
])('%s has the entry price %s', async (rows, price) => {
  expect((await read(rows)).positions[0].entryPrice).toBe(price);
});

test("only the market's currency is priced", async () => {
  const rows = 'Symbol,Qty,Currency | XYZ,100,USD | XYZ,7,JPY';
  const quantities = async (market) => {
    const { positions, leftOut } = await read(rows, { calendar: createCalendar(market) });
    return [...positions, ...leftOut].map(({ quantity }) => quantity);
  };
  expect([await quantities('nyse'), await quantities('jpx')]).toEqual([
    [100, 7],
    [7, 100],
  ]);
});

describe('a coin', () => {
  readsAs([
    ['instrument_name,size,direction,mark_price | BTC-PERPETUAL,-20000,sell,80000', { BTC: -0.25 }],
    ['symbol,quantity,multiplier | SOL_USDC-27MAR26-150-C,-3,10', { 'SOL_USDC-27MAR26-150-C': -30 }],
  ]);

  test('is not counted in units that are in doubt', async () => {
    expect((await read('symbol,quantity | BTC-PERPETUAL,-20000 | BTC-27MAR26,5000')).positions).toEqual([]);
    expect(codes(await read('symbol,quantity | SOL_USDC-27MAR26-150-C,-3'), 'warning')).toEqual([
      'quantity-in-coins',
    ]);
  });
});

test("the dashboard's copy of a book reads back", async () => {
  const file = await read(
    'symbol,quantity,entryPrice,heldAt,leftOut,price,value,delta,spot,spotTime,status | ' +
      `${CALL},-2,0.84,2026-03-10T15:30:00Z,,0.9,-180,-60,50.3,2026-03-10T20:00:00Z,closed | ` +
      "'=ES,1,,2026-03-10T15:30:00Z,It is a future.,,,,,,",
  );
  expect(file).toMatchObject({
    positions: [{ symbol: CALL, quantity: -2, entryPrice: 0.84 }],
    leftOut: [{ symbol: '=ES', quantity: 1, reason: 'It is a future.' }],
    heldAt: Date.parse('2026-03-10T15:30Z'),
  });
});
