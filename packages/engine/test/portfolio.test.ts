import { blackScholes } from '@bellwether/core-math';
import { BAR_MS, YEAR_MS, createCalendar, formatTime } from '@bellwether/market';
import { lognormalBars } from '@bellwether/testing';
import { describe, expect, test } from 'vitest';
import { bookPart, riskOf } from '../src/index.js';
import { BARS, codesOf, feb, following, option, outlookAt, quoteOf, through } from './books.js';
import { numbersIn, nyse } from './markets.js';

const NOW = feb('18T11:00');
const other = (seed) =>
  lognormalBars({
    calendar: nyse,
    from: '2026-02-02',
    sessions: 14,
    deviation: 0.002,
    gapDeviation: 0.008,
    seed,
  });
const outlookOn = (symbol, bars, more) => outlookAt(NOW, { symbol, bars: through(NOW, 100, bars), ...more });
const spy = outlookOn('SPY', BARS);
const twin = outlookOn('TWIN', BARS);
const high = outlookOn('HIGH', following(BARS, 1.5, 0.001, 2));
const apart = outlookOn('APART', other(3));
const ALL = [spy, twin, high, apart];
const stocks = (quantities) => Object.entries(quantities).map(([symbol, quantity]) => ({ symbol, quantity }));
const straddle = (root, quantity, day = 20) =>
  ['call', 'put'].map((right) => option(quantity, right, 100, day, root));
const portfolioOf = (book, options, outlooks = ALL) => riskOf(outlooks, book, options).portfolio;

describe('betas', () => {
  test('are found, and weigh exposure and shocks', () => {
    const { underlyings, portfolio } = riskOf(ALL, stocks({ HIGH: 100, APART: -50, SPY: 10 }), {
      shocks: [{ spot: -0.03 }],
    });
    const betas = underlyings.map(({ beta }) => beta);
    expect(Math.abs(betas[0] - 1.5)).toBeLessThan(0.1);
    expect(Math.abs(betas[1])).toBeLessThan(0.25);
    expect(betas[2]).toBe(1);
    expect(portfolio.reference).toBe('SPY');
    expect(portfolio.betaDelta).toBeCloseTo(100 * betas[0] - 50 * betas[1] + 10, 6);
    expect(portfolio.shocks).toEqual([
      { spot: -0.03, vol: 0, days: 0, profit: expect.closeTo(-0.03 * portfolio.betaValue, 6) },
    ]);
  });

  test("are against the book's own basket where there is no reference", () => {
    const risk = riskOf([twin, high], stocks({ HIGH: 1, TWIN: 1 }), { reference: 'QQQ' });
    expect(risk.portfolio).toMatchObject({ reference: null, betaDelta: null });
    expect(risk.underlyings[0].beta + risk.underlyings[1].beta).toBeCloseTo(2, 2);
    expect(codesOf(risk)).toContain('no-reference');
  });

  test('are not biased by sessions that differ', { tags: ['slow'] }, () => {
    const calendar = createCalendar('crypto');
    const coin = lognormalBars({ calendar, from: '2026-02-02', sessions: 18, deviation: 0.001 });
    const fund = following(coin, 2, 0, 1).filter(({ time }) => nyse.sessionAt(time));
    const outlooks = [
      outlookAt(NOW, { symbol: 'BTCUSDT', calendar, bars: coin }),
      outlookAt(NOW, { symbol: 'FUND', bars: fund }),
    ];
    const risk = riskOf(outlooks, stocks({ FUND: 1 }));
    expect(risk.portfolio.reference).toBe('BTCUSDT');
    expect(risk.underlyings[0].beta).toBeCloseTo(2, 1);
  });
});

describe("a day's risk", () => {
  const alone = (symbol) => portfolioOf(stocks({ [symbol]: 100 })).dayRisk;

  test("of one stock is the model's deviation, with a fat tail", () => {
    const { dayRisk, dayShortfall } = portfolioOf(stocks({ SPY: 100 }));
    expect(dayRisk / (10_000 * Math.sqrt(spy.scenarios.variance(NOW, feb('19T11:00'))))).toBeCloseTo(1, 2);
    // A normal tail would give 2.06.
    expect(dayShortfall / dayRisk).toBeGreaterThan(2.1);
    expect(dayShortfall / dayRisk).toBeLessThan(2.4);
  });

  test('adds for twins, cancels between them, and adds in squares for strangers', () => {
    expect(portfolioOf(stocks({ SPY: 100, TWIN: 100 })).dayRisk / alone('SPY')).toBeCloseTo(2, 3);
    expect(portfolioOf(stocks({ SPY: 100, TWIN: -100 })).dayRisk / alone('SPY')).toBeLessThan(0.01);
    const together = portfolioOf(stocks({ SPY: 100, APART: 100 })).dayRisk;
    expect(Math.abs(together / Math.hypot(alone('SPY'), alone('APART')) - 1)).toBeLessThan(0.1);
  });

  test('keeps a calm symbol and a wild one as correlated as they are', () => {
    const wild = outlookOn('WILD', following(other(3), 4, 0, 1));
    const correlationWith = (symbol, outlook) => {
      const [a, b, both] = [{ SPY: 100 }, { [symbol]: 100 }, { SPY: 100, [symbol]: 100 }].map(
        (book) => portfolioOf(stocks(book), {}, [spy, outlook]).dayRisk,
      );
      return (both ** 2 - a ** 2 - b ** 2) / (2 * a * b);
    };
    expect(Math.abs(correlationWith('WILD', wild) - correlationWith('APART', apart))).toBeLessThan(0.02);
  });

  test("takes a company's report as its own", () => {
    const events = [{ symbol: 'TWIN', kind: 'earnings', time: feb('18T16:00'), value: 0.05 }];
    const pair = portfolioOf(stocks({ SPY: 100, TWIN: -100 }), {}, [
      spy,
      outlookOn('TWIN', BARS, { events }),
    ]);
    expect(Math.abs(pair.dayRisk / 500 - 1)).toBeLessThan(0.15);
  });

  test('counts a symbol with little history in full, and names it', () => {
    const young = outlookOn(
      'YOUNG',
      BARS.filter(({ time }) => time > feb('12T00:00')),
    );
    const risk = riskOf([spy, young], stocks({ SPY: 100, YOUNG: -100 }));
    expect(risk.portfolio.dayRisk).toBeGreaterThan(1.5 * alone('SPY'));
    expect(risk.diagnostics.filter(({ code }) => code === 'short-history')).toMatchObject([
      { symbol: 'YOUNG' },
    ]);
  });

  test('carries delivered shares through the night, and a cash settlement not', () => {
    const spx = outlookOn('SPX', BARS);
    const delivered = portfolioOf([option(1, 'call', 80, 18, 'SPY')]).dayRisk;
    const inCash = portfolioOf([option(1, 'call', 80, 18, 'SPXW')], {}, [spx]).dayRisk;
    expect(delivered / alone('SPY')).toBeCloseTo(1, 3);
    expect(inCash / (10_000 * Math.sqrt(spx.scenarios.variance(NOW, feb('18T16:00'))))).toBeCloseTo(1, 1);
  });

  test("of a hedged short straddle is far more than its delta's, and worse in the tail", () => {
    const book = straddle('SPY', -10);
    const [{ sharesToTrade, theta }] = riskOf(spy, book).underlyings;
    const { dayRisk, dayShortfall } = portfolioOf([...book, ...stocks({ SPY: sharesToTrade })]);
    // For normal moves, the gamma term has a deviation of √2 times its mean, which theta pays for.
    expect(dayRisk / theta).toBeGreaterThan(1);
    expect(dayRisk / theta).toBeLessThan(2.5);
    expect(dayShortfall).toBeGreaterThan(2.7 * dayRisk);
  });
});

test("the book's hedge risk lies between the root sum of squares and the sum", () => {
  const ratio = (a, b) => {
    const risk = riskOf(ALL, [...a, ...b]);
    return risk.portfolio.hedgeRisk / Math.hypot(...risk.underlyings.map(({ hedgeRisk }) => hedgeRisk));
  };
  expect(ratio(straddle('SPY', -1), straddle('TWIN', -1))).toBeCloseTo(Math.SQRT2, 3);
  expect(ratio(straddle('SPY', -1), straddle('TWIN', 1))).toBeLessThan(0.02);
  expect(ratio(straddle('SPY', -1), straddle('APART', -1))).toBeGreaterThan(1.03);
  expect(ratio(straddle('SPY', -1), straddle('APART', -1))).toBeLessThan(1.25);
});

test("hedging errors over companies' own reports are nearly independent", () => {
  const events = ['SPY', 'TWIN'].map((symbol) => ({
    symbol,
    kind: 'earnings',
    time: feb('18T16:00'),
    value: 0.1,
  }));
  const outlooks = ['SPY', 'TWIN'].map((symbol) => outlookOn(symbol, BARS, { events }));
  const { portfolio, underlyings } = riskOf(outlooks, [...straddle('SPY', -1), ...straddle('TWIN', -1)]);
  expect(portfolio.hedgeRisk / underlyings[0].hedgeRisk).toBeCloseTo(Math.SQRT2, 1);
});

test("a book's figures do not depend on its order, and scale with its size", () => {
  const bookOf = (size) => [...straddle('HIGH', -size), ...stocks({ APART: 70 * size, SPY: -30 * size })];
  const figures = (book) => {
    const { portfolio, underlyings } = riskOf(ALL, book, { cost: 3 });
    const { dayRisk, dayShortfall, hedgeRisk, betaValue } = portfolio;
    return [
      dayRisk,
      dayShortfall,
      hedgeRisk,
      betaValue,
      underlyings.find(({ symbol }) => symbol === 'HIGH').band.high,
    ];
  };
  expect(figures(bookOf(1).toReversed())).toEqual(figures(bookOf(1)).map((each) => expect.closeTo(each, 8)));
  expect(figures(bookOf(50))).toEqual(figures(bookOf(1)).map((each) => expect.closeTo(50 * each, 5)));
});

test('shocks agree with the grid, with theta, and with payoffs', () => {
  const outlook = outlookOn('SPY', BARS, { settings: { rate: 0.05 } });
  const book = [option(-10, 'put', 101, 27, 'SPY'), option(4, 'call', 99, 20, 'SPY'), ...stocks({ SPY: 50 })];
  const shocks = [{ spot: -0.05, vol: 0.5 }, { days: 1 }, { spot: -0.04, days: 30 }];
  const { portfolio, underlyings } = riskOf(outlook, book, { shocks });
  const [{ shocks: grid, theta, value }] = underlyings;
  expect(portfolio.shocks.map(({ profit }) => profit)).toEqual([
    expect.closeTo(grid.find(({ spot, vol }) => spot === -0.05 && vol === 0.5).profit, 6),
    expect.closeTo(theta, 4),
    expect.closeTo(-1000 * 5 + 50 * 96 - value, 6),
  ]);
});

describe('the band', () => {
  const adviceOn = (outlook, shares, cost) =>
    riskOf(outlook, [...straddle('SPY', -10), ...stocks({ SPY: shares })], { cost }).underlyings[0];

  test('asks for nothing inside it, and otherwise goes to its nearer edge', () => {
    const { delta, band } = adviceOn(spy, 0, 3);
    expect(band.low).toBe(-band.high);
    expect(band.high).toBeGreaterThan(20);
    expect(adviceOn(spy, 0.9 * band.high - delta, 3).sharesToTrade).toBe(0);
    expect(adviceOn(spy, band.high + 40 - delta, 3).sharesToTrade).toBe(-40);
    expect(adviceOn(spy, band.low - 40 - delta, 3).sharesToTrade).toBe(40);
    expect(adviceOn(spy, 0, 24).band.high).toBeCloseTo(2 * band.high, 8);
    expect(adviceOn(spy, 0, 0).band).toEqual({ low: 0, high: 0 });
    expect(adviceOn(spy, 0)).not.toHaveProperty('band');
  });

  test('narrows for the night while there is time to trade, and is closed for stock alone', () => {
    const [earlier, last] = ['18T15:50', '18T15:55'].map(
      (text) =>
        adviceOn(outlookAt(feb(text), { symbol: 'SPY', bars: through(feb(text), 100) }), 0, 3).band.high,
    );
    expect(last).toBeLessThan(0.8 * earlier);
    expect(riskOf(spy, stocks({ SPY: 7 }), { cost: 3 }).underlyings[0]).toMatchObject({
      band: { low: 0, high: 0 },
      sharesToTrade: -7,
    });
  });
});

describe('views', () => {
  const expiry = feb('20T16:00');
  const snapshotAt = (time) => ({
    time,
    quotes: Array.from({ length: 21 }, (_, step) => 90 + step).flatMap((strike) =>
      ['call', 'put'].map((right) => {
        const { price } = blackScholes({
          right,
          strike,
          spot: 100,
          years: (expiry - time) / YEAR_MS,
          vol: 0.6,
        });
        return { expiry, strike, right, bid: Math.max(price - 0.01, 0), ask: price + 0.01 };
      }),
    ),
  });
  const call = option(-10, 'call', 102, 20, 'SPY');
  const quoted = outlookOn('SPY', BARS, { marketQuotes: [snapshotAt(NOW)] });

  test("sum the fair numbers, or Black-Scholes at the market's volatility", () => {
    const [fair, market] = ['fair', 'market'].map((view) => riskOf(quoted, [call], { view }).underlyings[0]);
    const own = quoteOf(quoted, call).fair;
    for (const [field, perShare] of Object.entries({
      value: own.price,
      delta: own.delta,
      vega: own.vega,
      hedgeRisk: -own.hedgeRisk,
    }))
      expect(fair[field]).toBeCloseTo(-1000 * perShare, 3);
    const plain = (spot, vol) =>
      blackScholes({ right: 'call', strike: 102, spot, years: (expiry - NOW) / YEAR_MS, vol });
    expect(market.value).toBe(market.markValue);
    expect(market.delta / (-1000 * plain(100, 0.6).delta)).toBeCloseTo(1, 2);
    const { profit } = market.shocks.find(({ spot, vol }) => spot === 0.05 && vol === 0.5);
    expect(profit / (-1000 * (plain(105, 0.9).price - plain(100, 0.6).price))).toBeCloseTo(1, 2);
    expect(codesOf(market).filter((code) => ['unmarked', 'view-on-old-quotes'].includes(code))).toEqual([]);
  });

  test('explain a profit from all the quotes of its start, and never from what is left of them', () => {
    const since = NOW - 12 * BAR_MS;
    const bars = through(NOW, 100);
    const earlier = snapshotAt(since);
    const later = { time: NOW, quotes: snapshotAt(NOW).quotes.filter(({ strike }) => strike % 2 === 0) };
    const outlook = outlookAt(NOW, { symbol: 'SPY', bars, marketQuotes: [earlier, later] });
    const query = { positions: [call], view: 'market', since: formatTime(since) };
    expect(codesOf(bookPart(outlook, query).underlyings[0])).toContain('attribution-by-model');

    // The earlier quotes put the stock at 100, where the bars do not.
    const before = riskOf(outlookAt(since, { symbol: 'SPY', bars, marketQuotes: [earlier] }), [call], {
      view: 'market',
    });
    const [{ value, attribution }] = bookPart(outlook, query, [earlier, later]).underlyings;
    expect(attribution.total).toBeCloseTo(value - before.value, 6);
    expect(Math.abs(attribution.other)).toBeLessThan(0.002 * Math.abs(value));
  });

  test('say so where quotes are missing or old', () => {
    const missing = riskOf(spy, [call], { view: 'fair' });
    expect(missing.value).toBe(riskOf(spy, [call]).value);
    expect(codesOf(missing)).toContain('unmarked');
    const old = outlookOn('SPY', BARS, { marketQuotes: [snapshotAt(NOW - 12 * BAR_MS)] });
    expect(codesOf(riskOf(old, [call], { view: 'market' }))).toContain('view-on-old-quotes');
    expect(codesOf(riskOf(quoted, [call], { view: 'market', since: '2026-02-17' }))).toContain(
      'attribution-by-model',
    );
  });
});

describe('at a tick', { tags: ['slow'] }, () => {
  const book = [94, 98, 100, 102, 104, 107].flatMap((strike, at) => [
    option(at % 2 ? 3 : -5, 'put', strike, 27, 'SPY'),
    option(at % 3 ? -2 : 4, 'call', strike - 3, at % 2 ? 18 : 25, 'SPY'),
  ]);
  const events = [{ kind: 'dividend', time: feb('24T09:30'), value: 0.7 }];
  const atBar = outlookOn('SPY', BARS, { events, settings: { rate: 0.05, paths: 2000 } });

  test.for([
    ['nearby', 100.2, NOW + 200_000],
    ['far off', 97.7, NOW + 100_000],
    ['long after the bar', 100.4, NOW + 20.5 * BAR_MS],
  ])("%s, a book stays close to the chain's numbers, whatever ticks came before", ([, price, time]) => {
    const outlook = { ...atBar, tick: { time, price } };
    const risk = riskOf(outlook, book);
    const [{ positions, shocks, value }] = risk.underlyings;
    for (const position of positions) {
      const quote = quoteOf(outlook, position);
      expect(Math.abs(position.price - quote.price)).toBeLessThan(5e-5 * price);
      expect(Math.abs(position.delta / (100 * position.quantity) - quote.delta)).toBeLessThan(0.02);
    }
    for (const move of [-0.05, -0.01, 0.02]) {
      const moved = { ...atBar, tick: { time, price: price * (1 + move) } };
      const exact = book.reduce(
        (sum, each) => sum + 100 * each.quantity * quoteOf(moved, each).price,
        -value,
      );
      expect(
        Math.abs(shocks.find(({ spot, vol }) => spot === move && vol === 0).profit - exact),
      ).toBeLessThan(0.02 * Math.abs(exact) + 3);
    }
    expect(numbersIn(risk).every(Number.isFinite)).toBe(true);
    const fresh = outlookOn('SPY', BARS, { events, settings: { rate: 0.05, paths: 2000 } });
    expect(riskOf({ ...fresh, tick: { time, price } }, book)).toEqual(risk);
  });
});
