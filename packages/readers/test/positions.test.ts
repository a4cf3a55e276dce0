import { underlyingAmong } from '@bellwether/market';
import { describe, expect, test } from 'vitest';
import { readPositions } from '../src/index.js';
import { BROKER_EXPORTS } from './broker-exports.js';

const read = (lines, options = {}) => readPositions({ text: lines.join('\n') }, options);
const held = async (lines, options = {}) =>
  (await read(lines, options)).positions.map(({ symbol, quantity }) => `${symbol} ${quantity}`);

const BOOK = [
  { symbol: 'XYZ', quantity: 1200 },
  { symbol: 'XYZ260618C00052500', quantity: -10 },
  { symbol: 'XYZ260717P00045000', quantity: 5 },
  { symbol: 'BRK.B', quantity: -30 },
];

describe('the same book', () => {
  const LEFT_OUT = {
    Schwab: ['SWPPX'],
    Fidelity: ['SPAXX**'],
    'Interactive Brokers': ['ES 18JUN26 5000 C'],
    "Fidelity's statement": ['QPIFQ'],
    "Interactive Brokers' custom statement": ['XYZ'],
    "Trader Workstation's portfolio": ['MES      JUN2026'],
  };
  const ENTRY_PRICES = [50.2, 0.84, 1.1, 480.25];
  const WITH_PRICES = /thinkorswim|Fidelity's|as CSV|portfolio|ib_async|API/;
  const HELD_AT = {
    '2026-03-10T15:30Z': ['Schwab', 'Fidelity', 'E*Trade', 'thinkorswim'],
    '2026-03-10T20:00Z': [
      'Interactive Brokers',
      "Interactive Brokers' custom statement",
      'a Flex query as CSV',
      'a Flex query as XML',
      "thinkorswim's account statement",
    ],
  };

  test.each(Object.entries(BROKER_EXPORTS))('from %s', async (broker, lines) => {
    const { positions, leftOut, heldAt, warnings } = await read(lines);
    const book = BOOK.map((position, at) =>
      WITH_PRICES.test(broker) ? { ...position, entryPrice: ENTRY_PRICES[at] } : position,
    );
    expect(new Set(positions)).toEqual(new Set(book));
    expect(leftOut.map(({ symbol }) => symbol)).toEqual(LEFT_OUT[broker] ?? []);
    const time = Object.keys(HELD_AT).find((each) => HELD_AT[each].includes(broker));
    expect(heldAt).toBe(time && Date.parse(time));
    expect(warnings).toEqual([]);
  });

  test.each(
    Object.entries({
      'a plain table': ['symbol,quantity', ...BOOK.map(({ symbol, quantity }) => `${symbol},${quantity}`)],
      'a typed list': [
        'xyz 1200',
        "XYZ Jun 18 '26 $52.50 Call  -10",
        'XYZ   260717P00045000 +5',
        'BRK B -30',
      ],
      'a German spreadsheet': [
        'Qty;Ticker;Kurs',
        '1.200;XYZ;50,3',
        '(10);.XYZ260618C52.5;0,84',
        '5;.XYZ260717P45;1,1',
        '30-;BRK.B;480,25',
      ],
      'terms and sides in columns': [
        'Ticker,Type,Expiry,Strike,Side,Qty',
        'XYZ,Stock,,,Long,"1,200"',
        'XYZ,Call,6/18/2026,$52.50,Short,10',
        'XYZ,Put,7/17/2026,45,Long,5',
        'BRK.B,Stock,,,Short,-30',
      ],
      JSON: [JSON.stringify({ positions: BOOK })],
    }),
  )('from %s', async (_, lines) => {
    expect(await read(lines)).toMatchObject({ positions: BOOK, leftOut: [], warnings: [] });
  });
});

test('what cannot be priced is listed with its reason', async () => {
  const { positions, leftOut } = await read([
    'symbol,quantity,type,multiplier',
    'CASH,10,,',
    'XYZ260618C0005250,1,,',
    '912828XY7,5000,,',
    '/ESZ6,2,,',
    'XYZ,3,Option,',
    'XYZ260618C00052500,4,,150',
    'ABC,,,',
    '<b>=1+1\x1b</b>,6,,',
    ',7,,',
  ]);
  expect(positions).toEqual([{ symbol: 'CASH', quantity: 10 }]);
  expect(leftOut.map(({ quantity }) => quantity)).toEqual([1, 5000, 2, 3, 4, 0, 6, 7]);
  expect(leftOut[4].reason).toBe('One contract delivers "150", not the usual 100.');
  expect(leftOut[6].symbol).toBe('<b>=1+1?</b>');
});

test("thinkorswim's weekly index options settle at the close, and its futures are left out", async () => {
  const { positions, leftOut } = await read([
    'Instrument,Qty',
    'SPX,',
    '100 (Weeklys) 18 SEP 26 6000 PUT,+1',
    '100 18 SEP 26 [AM] 6000 PUT,-1',
    '/ES,',
    '1/50 SEP 26 (EOM) /EWU26 6000 CALL,+2',
    'XYZ,',
    '50/100 18 SEP 26 50 CALL,+3',
  ]);
  expect(positions.map(({ symbol }) => symbol)).toEqual(['SPXW260918P06000000', 'SPX260918P06000000']);
  expect(leftOut.map(({ quantity }) => quantity)).toEqual([2, 3]);
});

test("a coin's options keep their exchange's spelling", async () => {
  expect(await held(['instrument_name,size', 'BTC-07FEB25-95000-C,-0.3', 'BTC-250207-95000-C,0.1'])).toEqual([
    'BTC-7FEB25-95000-C -0.2',
  ]);
});

test('a point that may mark thousands gets a warning', async () => {
  const lines = ['symbol;quantity', 'XYZ;1.200'];
  expect((await read(lines)).warnings).toEqual([expect.stringContaining('"1.200" on line 2')]);
  expect(await held(lines, { decimal: 'comma' })).toEqual(['XYZ 1200']);
});

test.each([
  [['symbol,quantity', 'XYZ,ten'], /line 2: The quantity is "ten"/],
  [['symbol,quantity', 'XYZ,1,200'], /line 2: it has 3 cells, not 2/],
  [['symbol,quantity,side', 'XYZ,-1,long'], /line 2: .*negative/],
  [['symbol,qty,expiry,strike,right', 'XYZ,1,3/4/2026,50,C'], /could be 2026-03-04 or 2026-04-03/],
  [['time,open,high,low,close', '2026-03-10T13:30Z,1,1,1,1'], /header/],
  [['Trades,Header,Symbol,Quantity', 'Trades,Data,XYZ,5'], /no positions/],
  [[], /no positions/],
])('%j is refused', async (lines, message) => {
  await expect(read(lines)).rejects.toThrow(message);
});

test.each([
  ['SPXW260918P06000000', '^SPX'],
  ['BRKB260918C00500000', 'BRK.B'],
  ['BRK/B', 'BRK.B'],
  ['XYZ1260918C00050000', 'XYZ'],
  ['BTC-7FEB25-95000-C', 'BTCUSDT'],
  ['XYZ1', undefined],
  ['ABC260918C00050000', undefined],
])('%s belongs to %s', (position, symbol) => {
  expect(underlyingAmong(['^SPX', 'BRK.B', 'XYZ', 'BTCUSDT'])(position)).toBe(symbol);
});
