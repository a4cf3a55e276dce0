import { InputError } from '@bellwether/core-math';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  createCalendar,
  formatOptionSymbol,
  closingRootOf,
  coinQuantityWarning,
  listedContract,
  listedTerms,
  parseOptionSymbol,
  rootWarning,
} from '../src/index.js';

test.each([
  'XYZ   260618C00052500',
  'XYZ260618C00052500',
  'O:XYZ260618C00052500',
  ' xyz260618c00052500 ',
  '.XYZ260618C52.5',
  ' -XYZ260618C52.5',
  '-XYZ260618C00052500',
  'XYZ 06/18/2026 52.50 C',
  'XYZ\u00a06/18/26 52.5 Call',
  'XYZ 18JUN26 52.5 C',
  "XYZ Jun 18 '26 $52.50 Call",
  'XYZ 18 JUN 26 52.5 CALL',
  'XYZ-18JUN26-52d5-C',
  'XYZ-260618-52.5-C',
])('reads "%s"', (text) =>
  expect(parseOptionSymbol(text)).toEqual({
    root: 'XYZ',
    expiry: '2026-06-18',
    strike: 52.5,
    right: 'call',
  }),
);

test('keeps a digit that ends the root', () => {
  expect(parseOptionSymbol('Q1270115P00000500')).toEqual({
    root: 'Q1',
    expiry: '2027-01-15',
    strike: 0.5,
    right: 'put',
  });
});

test.each([
  ['XYZ260618C52.5', /eight digits/],
  ['.XYZ260618C0052500', /eight digits/],
  ['XYZ 06/18/2026 52,50 C', /eight digits/],
  ['XYZ 18/06/2026 52.50 C', /2026-18-06, is not a date/],
  ['260618C00052500', /the root/],
  ['XYZ260231C00052500', /2026-02-31, is not a date/],
  ['XYZ260618C00000000', /strike is 0/],
  ['XYZ\u001b[2J', /"XYZ\?\[2J"/],
])('refuses %j', (text, message) => expect(() => parseOptionSymbol(text)).toThrow(message));

test.each([
  ['BTC-7FEB25-106000-P', 'BTC', '2025-02-07', 106_000, 'put'],
  ['XRP_USDC-7FEB25-0d625-C', 'XRP_USDC', '2025-02-07', 0.625, 'call'],
  ["SPXW Jun 18 '26 $5,900 Put", 'SPXW', '2026-06-18', 5900, 'put'],
  ['BRK B 18JUN26 500 C', 'BRKB', '2026-06-18', 500, 'call'],
  ['-XYZ1260618P.5', 'XYZ1', '2026-06-18', 0.5, 'put'],
  ['BANKNIFTY 30DEC25 59000 PE', 'BANKNIFTY', '2025-12-30', 59_000, 'put'],
])('reads %s', (text, root, expiry, strike, right) =>
  expect(parseOptionSymbol(text)).toEqual({ root, expiry, strike, right }),
);

test('a formatted symbol reads back as the same contract', () => {
  expect(formatOptionSymbol(parseOptionSymbol('BRK.B 06/18/2026 52.50 C'))).toBe('BRKB260618C00052500');
  expect(formatOptionSymbol(parseOptionSymbol('BTC250207P00095000'), 'crypto')).toBe('BTC-7FEB25-95-P');
  const options = fc.record({
    root: fc.stringMatching(/^[A-Z][A-Z0-9]{0,9}$/),
    expiry: fc
      .integer({ min: 11_000, max: 47_000 })
      .map((day) => new Date(day * 86_400_000).toISOString().slice(0, 10)),
    strike: fc
      .tuple(fc.integer({ min: 1, max: 999_999 }), fc.constantFrom(1, 100, 10_000))
      .map(([n, d]) => n / d),
    right: fc.constantFrom('call', 'put'),
  });
  fc.assert(
    fc.property(
      options,
      (option) => void expect(parseOptionSymbol(formatOptionSymbol(option))).toEqual(option),
    ),
    { seed: 1, numRuns: 500 },
  );
});

test('a damaged symbol is read or refused, and never gives an impossible strike', () => {
  const whole = fc.constantFrom(
    '.XYZ260618C52.5',
    "XYZ Jun 18 '26 $1,052.50 Call",
    'BTC-7FEB25-0d5-P',
    'XYZ 06/18/2026 52.50 C',
  );
  const law = fc.property(
    whole,
    fc.nat(30),
    fc.nat(3),
    fc.stringMatching(/^[0-9CPD.,$ /-]{0,3}$/),
    (text, at, cut, put) => {
      let strike;
      try {
        ({ strike } = parseOptionSymbol(text.slice(0, at) + put + text.slice(at + cut)));
      } catch (error) {
        return error instanceof InputError;
      }
      return strike > 0 && strike < 1e9;
    },
  );
  fc.assert(law, { seed: 1, numRuns: 3000 });
});

test.each([
  ['BRKB', 'BRK.B'],
  ['BRKB', 'brk-b'],
  ['SPX', '^SPX'],
  ['SPXW', '^GSPC'],
  ['SPXW', '$SPX.X'],
  ['SPXO', '^SPX'],
  ['DJXW', '^DJX'],
  ['NDXP', 'I:NDX'],
  ['XEO', 'OEX'],
  ['BTC', 'BTCUSDT'],
  ['BTC', 'BTC-PERPETUAL'],
  ['SOL_USDC', 'SOL_USDC-PERPETUAL'],
  ['RELIANCE', 'RELIANCE.NS'],
  ['USD', 'USD'],
  ['S1', 'S1'],
])('%s is a root of %s', (root, symbol) => expect(rootWarning(root, symbol)).toBeUndefined());

test.each([
  ['AAPL', 'MSFT', /priced on the bars of MSFT/],
  ['GLW', 'GL', /priced on the bars of GL/],
  ['XSP', '^SPX', /priced on the bars/],
  ['XYZ1', 'XYZ', /adjusted/],
])('%s on %s gets a warning', (root, symbol, warning) => expect(rootWarning(root, symbol)).toMatch(warning));

test.each([
  ['SPY', 'nyse', 'american', 100],
  ['^SPX', 'nyse', 'european', 100],
  ['OEX', 'nyse', 'american', 100],
  ['XEO', 'nyse', 'european', 100],
  ['SPXUSDT', 'crypto', 'european', 1],
  ['7203.T', 'jpx', 'european', 100],
  ['^N225', 'jpx', 'european', 1000],
  ['RELIANCE', 'nse', 'european', undefined],
  ['SAP', 'xetra', 'european', undefined],
])('options on %s in %s are %s', (root, market, exercise, multiplier) =>
  expect(listedTerms(root, market)).toMatchObject({ exercise, multiplier }),
);

test.each([
  ['KO', 'nyse', 'shares'],
  ['7203.T', 'jpx', 'shares'],
  ['NIFTYBEES', 'nse', 'shares'],
  ['^NSEBANK', 'nse', 'cash'],
  ['ETH', 'crypto', 'cash'],
  ...['OEX', 'SPXO', 'DJXW', 'SPEQX', 'SPEQW', 'MGTN', 'NQX'].map((root) => [root, 'nyse', 'cash']),
  ['SAP', 'xetra', undefined],
])('options on %s in %s deliver %s', (root, market, delivery) =>
  expect(listedTerms(root, market).delivery).toBe(delivery),
);

test('the root that settles at the close is never one that settles at the open', () =>
  expect(['^SPX', 'DJX', 'NK225'].map((symbol) => closingRootOf(symbol, 'nyse'))).toEqual([
    'SPXW',
    'DJXW',
    'NK225',
  ]));

test('a crypto quantity counts coins, with a warning where a contract is several', () => {
  expect(listedTerms('XRP_USDC', 'crypto').multiplier).toBe(1);
  expect(coinQuantityWarning('XRP_USDC', 'crypto').message).toMatch('is 1,000 XRP');
  expect(coinQuantityWarning('SOL_USDC', 'crypto').message).toMatch('is 10 SOL');
  expect(coinQuantityWarning('BTC', 'crypto')).toBeUndefined();
  expect(coinQuantityWarning('SOL', 'nyse')).toBeUndefined();
});

const listed = (text, market = 'nyse') => listedContract(parseOptionSymbol(text), createCalendar(market));

test.each([
  ['.SPX260320C6000', '2026-03-20T13:35:00Z'],
  // The third Friday is Juneteenth.
  ['.SPX260618C6000', '2026-06-18T13:35:00Z'],
  ['.SPXW260320C6000', '2026-03-20'],
  ['.SPX260319C6000', '2026-03-19'],
  ['.SPY260320C600', '2026-03-20'],
  ['.SPXO261117C6000', '2026-11-17T14:35:00Z'],
  ['.DJXW261120C480', '2026-11-20'],
  ['.SPEQX261120C780', '2026-11-20T14:35:00Z'],
  ['.SPEQW261120C780', '2026-11-20'],
  ['.MGTN261120C450', '2026-11-20T14:35:00Z'],
  ['.NQX261120C5000', '2026-11-20'],
])('%s settles at %s', (text, expiry) => {
  expect(listed(text).expiry).toBe(expiry);
  expect(listed(text).approximation !== undefined).toBe(expiry.includes('T'));
});

test('the Nikkei settles at the open in any week', () =>
  expect(listed('NK225 6MAR26 50000 C', 'jpx').expiry).toBe('2026-03-06T00:05:00Z'));

test.each(['.VIX260318C20', '.VIXW260311C20'])('refuses to price %s', (text) =>
  expect(() => listed(text)).toThrow(/cannot be priced.*future/),
);
