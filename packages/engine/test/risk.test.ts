import { blackScholes, createRandom, mean, normalQuantile, variance } from '@bellwether/core-math';
import { BAR_MS, createCalendar, formatOptionSymbol, parseOptionSymbol } from '@bellwether/market';
import { lognormalBars } from '@bellwether/testing';
import { lastValueFrom, of } from 'rxjs';
import { expect, test } from 'vitest';
import { riskOf, toOutlooks, toQuotes } from '../src/index.js';
import { numbersIn, nyse } from './markets.js';

const DEVIATION = 0.002;
const bars = lognormalBars({ calendar: nyse, from: '2026-02-02', sessions: 12, deviation: DEVIATION }).slice(
  0,
  -39,
);
const spot = bars.at(-1).close;
const atTheMoney = Math.round(spot);

function outlookOn(symbol, settings, inputs) {
  const options = { symbol, calendar: nyse, settings: { paths: 1000, episodes: 3, ...settings } };
  return lastValueFrom(of({ bars, ...inputs }).pipe(toOutlooks(options)));
}

const option = (root, quantity, right, offset, expiry = '2026-02-20') => ({
  symbol: formatOptionSymbol({ root, expiry, strike: atTheMoney + offset, right }),
  quantity,
});

/** A book's sum of one number, from a chain. */
async function sumFromChain(outlook, book, field) {
  let sum = 0;
  for (const { symbol, quantity } of book) {
    const chain =
      symbol.length > 6 &&
      (await lastValueFrom(of(outlook).pipe(toQuotes({ contracts: [parseOptionSymbol(symbol)] }))));
    sum +=
      quantity *
      (chain ? 100 * chain.quotes[0][field] : ({ price: outlook.tick?.price ?? spot, delta: 1 }[field] ?? 0));
  }
  return sum;
}

const BOOK = [
  option('XYZ', -10, 'call', 0),
  option('XYZ', 4, 'put', 2, '2026-02-24'),
  option('XYZ', 3, 'call', -3, '2026-02-24'),
  { symbol: 'XYZ', quantity: 150 },
];
const CARRY = [
  { rate: 0.05 },
  { events: [{ kind: 'dividend', time: nyse.sessionOn('2026-02-23').open, value: 0.8 }] },
];

test("a book's value and greeks are the sums of its legs', on their listed terms", async () => {
  const outlook = await outlookOn('XYZ', ...CARRY);
  const risk = riskOf(outlook, BOOK);
  const [book] = risk.underlyings;
  expect(risk.value).toBeCloseTo(await sumFromChain(outlook, BOOK, 'price'), 8);
  for (const greek of ['delta', 'gamma', 'theta', 'vega'])
    expect(book[greek]).toBeCloseTo(await sumFromChain(outlook, BOOK, greek), 8);
  expect(book.sharesToTrade).toBe(-Math.round(book.delta));
  expect(numbersIn(risk).every(Number.isFinite)).toBe(true);

  const alone = riskOf(outlook, [BOOK[0]]).underlyings[0];
  expect(alone.hedgeRisk).toBeCloseTo(-(await sumFromChain(outlook, [BOOK[0]], 'hedgeRisk')), 2);
});

test('a seller has the worse tail over an earnings report', async () => {
  const events = [{ kind: 'earnings', time: Date.parse('2026-02-19T21:05Z'), value: 0.05 }];
  const outlook = await outlookOn('XYZ', {}, { events });
  const [sold, bought] = [-10, 10].map(
    (quantity) => riskOf(outlook, [{ ...BOOK[0], quantity }]).underlyings[0],
  );
  expect(bought.hedgeRisk).toBeCloseTo(sold.hedgeRisk, 6);
  expect(sold.expectedShortfall).toBeGreaterThan(2 * sold.hedgeRisk);
  expect(bought.expectedShortfall).toBeLessThan(2 * sold.hedgeRisk);
});

test.for([
  [
    'box spread',
    [
      option('XSP', 5, 'call', -2),
      option('XSP', -5, 'put', -2),
      option('XSP', -5, 'call', 3),
      option('XSP', 5, 'put', 3),
    ],
  ],
  [
    'conversion',
    [option('XSP', -5, 'call', 1), option('XSP', 5, 'put', 1), { symbol: 'XSP', quantity: 500 }],
  ],
])('a %s of European options has no delta and no risk', async ([, positions]) => {
  const [book] = riskOf(await outlookOn('XSP', { rate: 0.05 }), positions).underlyings;
  for (const zero of [
    book.delta,
    book.gamma,
    book.hedgeRisk,
    book.expectedShortfall,
    ...book.shocks.map(({ profit }) => profit),
  ])
    expect(Math.abs(zero)).toBeLessThan(1e-4);
  expect(book.sharesToTrade).toBe(0);
});

test("a vertical spread's hedge risk is that of a plain simulation of delta hedging", async () => {
  // Plain normal moves of a known size, so that the simulation below has the same market.
  const options = {
    symbol: 'XSP',
    calendar: nyse,
    settings: { paths: 8000, episodes: 3 },
    imitator: () => ({ changes: Array.from({ length: 256 }, (_, at) => normalQuantile((at + 0.5) / 256)) }),
    forecaster: () => () => DEVIATION ** 2,
  };
  const outlook = await lastValueFrom(of(bars).pipe(toOutlooks(options)));
  const legs = [option('XSP', 1, 'call', 0, '2026-02-18'), option('XSP', -1, 'call', 1, '2026-02-18')];
  const [spread, ...singles] = [legs, [legs[0]], [legs[1]]].map(
    (book) => riskOf(outlook, book).underlyings[0],
  );

  const steps = 39;
  const random = createRandom(3);
  const losses = Array.from({ length: 8000 }, () => {
    let price = spot;
    let gains = 0;
    const call = (offset, left) =>
      blackScholes({ right: 'call', spot: price, strike: atTheMoney + offset, years: left, vol: DEVIATION });
    const premium = call(0, steps).price - call(1, steps).price;
    for (let left = steps; left > 0; left--) {
      const next = price * Math.exp(DEVIATION * random.normal() - DEVIATION ** 2 / 2);
      gains += (call(0, left).delta - call(1, left).delta) * (next - price);
      price = next;
    }
    return 100 * (premium + gains - Math.min(Math.max(price - atTheMoney, 0), 1));
  }).sort((a, b) => a - b);
  expect(spread.hedgeRisk / Math.sqrt(variance(losses))).toBeCloseTo(1, 1);
  expect(Math.abs(spread.expectedShortfall / mean(losses.slice(-400)) - 1)).toBeLessThan(0.1);
  expect(spread.hedgeRisk).toBeLessThan(0.7 * (singles[0].hedgeRisk + singles[1].hedgeRisk));
});

test('shocks agree with the chain at another spot, and with vega', async () => {
  const outlook = await outlookOn('XYZ', ...CARRY);
  const { shocks, value } = riskOf(outlook, BOOK).underlyings[0];
  for (const shock of shocks.filter(({ vol }) => vol === 0)) {
    const moved = { ...outlook, tick: { time: outlook.model.time, price: spot * (1 + shock.spot) } };
    expect(shock.profit).toBeCloseTo((await sumFromChain(moved, BOOK, 'price')) - value, 6);
  }
  for (const position of BOOK.slice(0, 2)) {
    const leg = riskOf(outlook, [position]).underlyings[0];
    const [down, up] = [-0.1, 0.1].map(
      (vol) => leg.shocks.find((shock) => shock.spot === 0 && shock.vol === vol).profit,
    );
    const points = 10 * ((await sumFromChain(outlook, [position], 'impliedVol')) / (100 * position.quantity));
    expect((up - down) / 2 / (leg.vega * points)).toBeCloseTo(1, 1);
  }
});

test('the profile is the payoff at expiry, with a corner at each strike', async () => {
  const { profile, value } = riskOf(await outlookOn('XYZ'), [
    option('XYZ', 2, 'put', 1),
    { symbol: 'XYZ', quantity: 50 },
  ]).underlyings[0];
  for (const point of profile)
    expect(point.atExpiry).toBeCloseTo(
      200 * Math.max(atTheMoney + 1 - point.spot, 0) + 50 * point.spot - value,
      6,
    );
  expect(profile.map((point) => point.spot)).toContain(atTheMoney + 1);
  expect(profile.find((point) => point.spot === spot).now).toBe(0);
});

test('a tick moves the hedge', async () => {
  const ticks = [{ time: bars.at(-1).time + BAR_MS + 1000, price: 1.004 * spot }];
  const [before, after] = await Promise.all([outlookOn('XYZ'), outlookOn('XYZ', {}, { ticks })]);
  const [was, is] = [before, after].map((outlook) => riskOf(outlook, [BOOK[0]]).underlyings[0]);
  expect(is.time).toBe(was.time);
  expect((is.delta - was.delta) / (was.gamma * 0.004 * spot)).toBeCloseTo(1, 0);
});

test('what cannot be priced is listed with its cause, and the rest is priced', async () => {
  const book = [
    BOOK[0],
    option('XYZ1', 1, 'call', 0),
    option('XYZ', 1, 'call', 0, '2026-02-13'),
    option('XYZ', 1, 'call', 0, '2026-02-21'),
    option('XYZ', 1, 'call', 0, '2029-01-19'),
    { symbol: 'VTSAX', quantity: 3 },
  ];
  const risk = riskOf([await outlookOn('XYZ')], book);
  expect(risk.underlyings[0].positions.map(({ symbol }) => symbol)).toEqual([BOOK[0].symbol]);
  const causes = [/adjusted/, /expired/, /Saturday/, /731 days/, /no bars/];
  expect(risk.leftOut).toEqual(
    book.slice(1).map((position, index) => ({ ...position, reason: expect.stringMatching(causes[index]) })),
  );
});

test('a coin is hedged in fractions', async () => {
  const calendar = createCalendar('crypto');
  const coinBars = lognormalBars({ calendar, from: '2026-02-02T12:00Z', sessions: 3, deviation: 0.001 });
  const outlook = await lastValueFrom(
    of(coinBars).pipe(toOutlooks({ symbol: 'BTCUSDT', calendar, settings: { paths: 400, episodes: 2 } })),
  );
  const [book] = riskOf(outlook, [
    { symbol: `BTC-7FEB26-${Math.round(coinBars.at(-1).close)}-C`, quantity: -1 },
  ]).underlyings;
  expect(book.sharesToTrade).toBeCloseTo(-book.delta, 3);
  expect(book.sharesToTrade).toBeCloseTo(0.5, 0);
});
