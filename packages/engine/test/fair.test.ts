import { blackScholes, vanillaValue } from '@bellwether/core-math';
import { DEFAULT_COEFFICIENTS } from '@bellwether/forecast';
import { BAR_MS, YEAR_MS, parseExpiry } from '@bellwether/market';
import { lognormalBars } from '@bellwether/testing';
import fc from 'fast-check';
import { of } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { priceBars } from '../src/index.js';
import { LIGHT, numbersIn, nyse } from './markets.js';

const all = lognormalBars({
  calendar: nyse,
  from: '2026-02-02',
  sessions: 12,
  deviation: 0.002,
  gapDeviation: 0.005,
});
const bars = all.slice(0, -40);
const now = bars.at(-1).time + BAR_MS;
const spot = bars.at(-1).close;
const DATES = ['2026-02-20', '2026-02-24', '2026-02-26', '2026-03-13'];
const STRIKES = Array.from({ length: 41 }, (_, step) => Math.round(spot) - 20 + step);
const GRID = { expiries: DATES, strikes: STRIKES.slice(12, 29) };
const WEIGHTS = { premium: 0.1, model: 0.25, hedge: 0.7 };

/** XSP's options are European, and a stock's American. */
function chainsOf(inputs, { symbol = 'XSP', fair = WEIGHTS, settings, request = GRID } = {}) {
  const chains = [];
  const coefficients = { ...DEFAULT_COEFFICIENTS, version: 2, fair };
  of(...inputs)
    .pipe(priceBars({ symbol, calendar: nyse, coefficients, settings: { ...LIGHT, ...settings } }, request))
    .subscribe((chain) => chains.push(chain));
  return chains;
}

const ourVols = chainsOf([{ bars }], {
  request: { expiries: DATES, strikes: [spot], rights: ['call'] },
})[0].quotes.map(({ impliedVol }) => impliedVol);

/** A market at `times` our own volatility, with a slope for each deviation of strike, and maybe an event's variance. */
function snapshot({
  times = 1.1,
  slope = 0,
  event = () => 0,
  time = now,
  stock = spot,
  rate = 0,
  exercise = 'european',
  dividend,
} = {}) {
  const quotes = DATES.flatMap((date, place) => {
    const expiry = parseExpiry(date, nyse);
    const years = (expiry - time) / YEAR_MS;
    const cashDividends =
      dividend?.time < expiry ? [{ years: (dividend.time - time) / YEAR_MS, amount: dividend.amount }] : [];
    const atTheMoney = Math.sqrt((times * ourVols[place]) ** 2 + event(place) / years);
    return STRIKES.flatMap((strike) =>
      ['call', 'put'].flatMap((right) => {
        const vol =
          atTheMoney *
          (1 + 2 * slope * Math.tanh(Math.log(strike / stock) / (2 * atTheMoney * Math.sqrt(years))));
        const { price } = vanillaValue(
          { spot: stock, strike, right, years, rate, exercise, cashDividends },
          vol,
        );
        return price > 0.01 ? { expiry, strike, right, bid: price - 0.005, ask: price + 0.005 } : [];
      }),
    );
  });
  return { time, quotes };
}

const chainWith = (market, options, more) =>
  chainsOf([{ bars, marketQuotes: [snapshot(market)], ...more }], options).at(-1);
const pick = ({ quotes }, place, offset = 0, right = 'call') =>
  quotes.find(
    (quote) =>
      quote.expiry.startsWith(DATES[place]) &&
      quote.strike === Math.round(spot) + offset &&
      quote.right === right,
  );

describe('the fair price', () => {
  test('with no weights, it is the mark, with the greeks of Black-Scholes', () => {
    const chain = chainWith({ rate: 0.05 }, { fair: { premium: 0, model: 0, hedge: 0 } });
    for (const { expiry, strike, right, mark, fair, market } of chain.quotes.filter(
      (quote) => quote.market,
    )) {
      const years = (Date.parse(expiry) - now) / YEAR_MS;
      const plain = blackScholes({ right, spot, strike, years, rate: 0.05, vol: market.impliedVol });
      expect(fair.price).toBeCloseTo(mark, 8);
      expect(fair.delta).toBeCloseTo(plain.delta, 2);
      expect(fair.gamma).toBeCloseTo(plain.gamma, 3);
      expect(fair.vega).toBeCloseTo(plain.vega / 100, 3);
    }
  });

  test("with all weight on the model, it is the model's", () => {
    const chain = chainWith({ times: 1.4 }, { fair: { ...WEIGHTS, model: 1 } });
    for (const { price, fair, theta, hedgeRisk } of [0, 1, 2].map((place) => pick(chain, place))) {
      expect(fair.price / price).toBeCloseTo(1, 2);
      expect(fair.theta / theta).toBeCloseTo(1, 1);
      expect(fair.hedgeRisk / hedgeRisk).toBeCloseTo(1, 1);
    }
  });

  test.each(['XSP', 'XYZ'])(
    'on %s it is free of arbitrage, whatever the quotes',
    { tags: 'slow' },
    (symbol) => {
      const markets = fc.record({
        times: fc.double({ min: 0.3, max: 3, noNaN: true }),
        slope: fc.double({ min: -0.4, max: 0.4, noNaN: true }),
        bumped: fc.integer({ min: 0, max: 4 }),
      });
      const exercise = symbol === 'XSP' ? 'european' : 'american';
      const rate = symbol === 'XSP' ? 0 : 0.06;
      const law = ({ bumped, ...market }) => {
        const { quotes } = chainWith(
          { ...market, rate, exercise, event: (place) => (place === bumped ? 0.002 : 0) },
          { symbol },
        );
        expect(numbersIn(quotes).every(Number.isFinite)).toBe(true);
        for (const [index, { fair, mark, strike, right }] of quotes.entries()) {
          expect(fair === null).toBe(mark === null);
          if (!fair) continue;
          const sign = right === 'call' ? 1 : -1;
          expect(fair.edge).toBe(fair.price - mark);
          expect(fair.price).toBeGreaterThan(Math.max(sign * (spot - strike), 0) - 0.01);
          expect(
            Math.min(sign * fair.delta, 1.001 - sign * fair.delta, fair.gamma, fair.vega, fair.hedgeRisk),
          ).toBeGreaterThanOrEqual(0);
          const [next, after] = [2, 4].map((step) =>
            quotes[index + step]?.strike > strike ? quotes[index + step].fair : null,
          );
          if (next) expect(sign * (fair.price - next.price)).toBeGreaterThan(-1e-9);
          if (next && after) expect(fair.price - 2 * next.price + after.price).toBeGreaterThan(-1e-9);
          const later = quotes[index + 2 * GRID.strikes.length]?.fair;
          if (later) expect(later.price - fair.price).toBeGreaterThan(symbol === 'XSP' ? -1e-3 : -1e-9);
        }
      };
      fc.assert(fc.property(markets, law), { seed: 24, numRuns: 6 });
    },
  );

  test('does not depend on what else is asked for', () => {
    const whole = pick(chainWith(), 3, -2, 'put');
    const request = { contracts: [{ expiry: DATES[3], strike: whole.strike, right: 'put' }] };
    expect(chainWith({}, { request }).quotes[0].fair).toEqual(whole.fair);
  });

  test('an American put deep in the money is worth its exercise, and is hedged in full', () => {
    const request = { expiries: [DATES[0]], strikes: [Math.round(spot) + 12] };
    const chain = chainWith({ rate: 0.08, exercise: 'american' }, { symbol: 'XYZ', request });
    const { fair, strike } = pick(chain, 0, 12, 'put');
    expect(fair.price).toBeCloseTo(strike - spot, 2);
    expect(fair.delta).toBeCloseTo(-1, 3);
  });

  test('American greeks are those of a lattice at each strike, over a dividend too', () => {
    const exDate = nyse.sessionOn('2026-03-10').open;
    const market = { rate: 0.08, exercise: 'american', dividend: { time: exDate, amount: 1.5 } };
    const options = { symbol: 'XYZ', fair: { premium: 0, model: 0, hedge: 0 }, settings: { rate: 0.08 } };
    const { quotes } = chainWith(market, options, {
      events: [{ kind: 'dividend', time: exDate, value: 1.5 }],
    });
    for (const { expiry, strike, right, fair } of quotes.filter((quote) =>
      quote.expiry.startsWith(DATES[3]),
    )) {
      const years = (Date.parse(expiry) - now) / YEAR_MS;
      const cashDividends = [{ years: (exDate - now) / YEAR_MS, amount: 1.5 }];
      const option = { spot, strike, right, years, rate: 0.08, exercise: 'american', cashDividends };
      expect(Math.abs(fair.delta - vanillaValue(option, 1.1 * ourVols[3]).delta)).toBeLessThan(0.01);
      // A lattice's price is jagged in volatility, so the step is wide.
      const [low, high] = [1, 1.2].map((times) => vanillaValue(option, times * ourVols[3]).price);
      expect(Math.abs(fair.vega / ((high - low) / (20 * ourVols[3])) - 1)).toBeLessThan(0.05);
    }
  });

  test('follows a tick by about its delta', () => {
    const [before, after] = chainsOf([
      { bars, marketQuotes: [snapshot()] },
      { ticks: [{ time: now + 1000, price: spot + 0.1 }] },
    ]).map((chain) => pick(chain, 1).fair);
    expect((after.price - before.price) / 0.1).toBeCloseTo(before.delta, 1);
  });

  test('an event that we were not given is taken on trust, and adds risk', () => {
    const plain = pick(chainWith(), 2).fair;
    const { fair, mark, price } = pick(chainWith({ event: (place) => (place >= 2 ? 0.1 ** 2 : 0) }), 2);
    expect(mark).toBeGreaterThan(2 * price);
    expect(fair.price / mark).toBeGreaterThan(0.98);
    expect(fair.hedgeRisk).toBeGreaterThan(5 * plain.hedgeRisk);
  });

  test(
    'old quotes are raised when the stock has grown wilder since, and a restart gives the same',
    { tags: 'slow' },
    () => {
      const quoted = all.slice(0, -100);
      const marketQuotes = [
        snapshot({ time: quoted.at(-1).time + BAR_MS - 60_000, stock: quoted.at(-1).close }),
      ];
      const later = (range) =>
        bars.slice(quoted.length).map((bar) => ({ ...bar, high: bar.high * range, low: bar.low / range }));
      const options = { fair: { ...WEIGHTS, model: 0 } };
      const [calm, wild] = [1, 1.004].map((range) =>
        chainsOf([{ bars: quoted, marketQuotes }, later(range)], options).at(-1),
      );
      expect(pick(wild, 0).fair.price / pick(calm, 0).fair.price).toBeGreaterThan(1.1);
      expect(chainsOf([{ bars: [...quoted, ...later(1.004)], marketQuotes }], options).at(-1)).toEqual(wild);
    },
  );
});

test('where volatility rises as the stock falls, the hedge is lower by vega times the slope', () => {
  const [plain, hedged] = [0, 1].map(
    (hedge) => pick(chainWith({ slope: -0.15 }, { fair: { ...WEIGHTS, hedge } }), 1).fair,
  );
  // At the money, vega over spot is 0.4 for each unit of deviation.
  expect(hedged.delta - plain.delta).toBeCloseTo(0.4 * -0.15, 2);
});

test.each([
  ['premium', { times: 1.1 }, 0, -1],
  ['volatility', { times: 1.6 }, 0, -1],
  ['volatility', { times: 0.6 }, 0, 1],
  ['skew', { times: 1, slope: -0.4 }, -6, -1],
])('the reason is %s against a market of %o', (reason, market, offset, sign) => {
  const { fair } = pick(chainWith(market), 1, offset, 'put');
  expect([fair.reason, Math.sign(fair.edge)]).toEqual([reason, sign]);
});

test('the reason is the event where the two size a known one differently', () => {
  const events = [{ kind: 'earnings', time: nyse.sessionOn('2026-02-25').open, value: 0.05 }];
  const { fair } = pick(chainWith({ event: (place) => (place >= 2 ? 0.12 ** 2 : 0) }, {}, { events }), 2);
  expect([fair.reason, Math.sign(fair.edge)]).toEqual(['event', -1]);
});
