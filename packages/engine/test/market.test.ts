import { blackScholes, createRandom } from '@bellwether/core-math';
import { BAR_MS, YEAR_MS, formatTime, parseExpiry } from '@bellwether/market';
import { lognormalBars } from '@bellwether/testing';
import fc from 'fast-check';
import { of } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { mergeInputs, priceBars, toOutlooks } from '../src/index.js';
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
const DATES = ['2026-02-20', '2026-02-27', '2026-03-06', '2026-03-13'];
const STRIKES = Array.from({ length: 41 }, (_, step) => Math.round(spot) - 20 + step);

/** Cox, Ross and Rubinstein's tree, apart from the product's lattice. */
function americanPut({ spot, strike, years, rate, vol }, steps = 200) {
  const up = Math.exp(vol * Math.sqrt(years / steps));
  const growth = Math.exp((rate * years) / steps);
  const rise = (growth - 1 / up) / (up - 1 / up);
  let values = new Array(steps + 2).fill(0);
  for (let step = steps; step >= 0; step--)
    values = values
      .slice(1)
      .map((above, node) =>
        Math.max(
          (rise * above + (1 - rise) * values[node]) / growth,
          strike - spot * up ** (2 * node - step),
        ),
      );
  return values[0];
}

/** A market with known terms. `volAt` and `cashAt` take the expiry's place, and `volAt` the strike's moneyness too. */
function snapshot({
  time = now,
  rate = 0,
  volAt = () => 0.3,
  cashAt = () => 0,
  american = false,
  dates = DATES,
  stock = spot,
} = {}) {
  const quotes = dates.flatMap((date, place) => {
    const expiry = parseExpiry(date, nyse);
    const terms = { spot: stock - cashAt(place), years: (expiry - time) / YEAR_MS, rate };
    return STRIKES.flatMap((strike) =>
      ['call', 'put'].flatMap((right) => {
        const option = { ...terms, strike, right, vol: volAt(place, Math.log(strike / spot), terms.years) };
        const price = american && right === 'put' ? americanPut(option) : blackScholes(option).price;
        return price > 0.02 ? { expiry, strike, right, bid: price - 0.01, ask: price + 0.01 } : [];
      }),
    );
  });
  return { time, quotes };
}

/** XSP's options are European, and a stock's American. */
function chainsOf(inputs, { symbol = 'XSP', settings, ...request } = {}) {
  const chains = [];
  of(...inputs)
    .pipe(priceBars({ symbol, calendar: nyse, settings: { ...LIGHT, ...settings } }, request))
    .subscribe({ next: (chain) => chains.push(chain), error: (error) => chains.push(error) });
  return chains;
}

const chainWith = (marketQuotes, options, more) =>
  chainsOf([{ bars, marketQuotes, ...more }], options).at(-1);
const midOf = ({ bid, ask }) => (bid + ask) / 2;
const about = (warnings = []) => warnings.filter((warning) => warning.includes('market')).join(' ');
const GRID = { expiries: DATES, strikes: STRIKES.slice(14, 27) };

describe('marks', () => {
  test('recover the forward, volatility and skew of a market', () => {
    const { comparisons, quotes } = chainWith(
      [snapshot({ rate: 0.05, volAt: (_, moneyness) => 0.3 - moneyness })],
      GRID,
    );
    for (const { expiry, market } of comparisons) {
      const years = (Date.parse(expiry) - now) / YEAR_MS;
      expect(market.forward).toBeCloseTo(spot * Math.exp(0.05 * years), 2);
      expect(market.impliedVol).toBeCloseTo(0.3 - 0.05 * years, 2);
      expect(market.skew).toBeCloseTo(2 * 1.28 * Math.sqrt(years), 1);
    }
    expect(comparisons.length).toBe(4);
    for (const { market, mark } of quotes.filter((quote) => quote.market))
      expect(Math.abs(mark - midOf(market))).toBeLessThan(0.01);
  });

  test("take early exercise out of parity, and put it back in the listed contract's price", () => {
    const dates = ['2026-03-20', '2026-05-15'];
    const { comparisons, quotes } = chainWith([snapshot({ rate: 0.08, american: true, dates })], {
      ...GRID,
      symbol: 'XYZ',
      expiries: dates,
    });
    const { expiry, market } = comparisons[1];
    expect(
      Math.abs(market.forward - spot * Math.exp((0.08 * (Date.parse(expiry) - now)) / YEAR_MS)),
    ).toBeLessThan(0.02);
    for (const quote of quotes) {
      expect(Math.abs(quote.mark - midOf(quote.market))).toBeLessThan(0.025);
      expect(quote.market.impliedVol).toBeCloseTo(0.3, 2);
    }
  });

  test("keep each strike's volatility as the spot moves", () => {
    const volAt = (_, moneyness) => 0.3 - moneyness;
    const moved = chainWith([snapshot({ volAt })], GRID, { ticks: [{ time: now + 1, price: 1.005 * spot }] });
    const fresh = chainWith([snapshot({ volAt, stock: 1.005 * spot })], GRID);
    expect(moved.spot).toBe(1.005 * spot);
    for (const [index, { mark }] of moved.quotes.entries())
      expect(mark).toBeCloseTo(fresh.quotes[index].mark, 2);
  });

  test('hold no arbitrage, whatever the quotes, and pass over a dead one', { tags: 'slow' }, () => {
    fc.assert(
      fc.property(
        fc.integer(),
        fc.constantFrom('XSP', 'XYZ'),
        fc.double({ min: 0, max: 0.3, noNaN: true }),
        (seed, symbol, noise) => {
          const random = createRandom(seed);
          const levels = DATES.map(() => 0.3 * Math.exp(noise * 3 * random.normal()));
          const chain = chainWith(
            [snapshot({ volAt: (place) => levels[place] * Math.exp(noise * random.normal()) })],
            { ...GRID, symbol, rights: ['call'] },
          );
          expect(numbersIn(chain).every(Number.isFinite)).toBe(true);
          const rows = chain.comparisons.map(({ expiry }) =>
            chain.quotes
              .filter((quote) => quote.expiry === expiry)
              .map(({ mark }) => mark)
              .filter((mark) => mark !== null),
          );
          for (const row of rows) {
            for (let at = 1; at < row.length - 1; at++) {
              expect(row[at - 1] - row[at]).toBeGreaterThan(-1e-9);
              expect(row[at - 1] - 2 * row[at] + row[at + 1]).toBeGreaterThan(-1e-9);
            }
          }
          const variances = chain.comparisons.map(
            ({ expiry, market }) => market.impliedVol ** 2 * (Date.parse(expiry) - now),
          );
          for (const [place, variance] of variances.entries())
            expect(variance).toBeGreaterThanOrEqual(0.999999 * (variances[place - 1] ?? 0));
        },
      ),
      { seed: 17, numRuns: 12 },
    );
    const clean = snapshot();
    const dead = clean.quotes.map((quote) =>
      quote.strike === STRIKES[22] ? { ...quote, bid: quote.bid + 0.5, ask: quote.ask + 0.5 } : quote,
    );
    const [expected, found] = [clean, { ...clean, quotes: dead }].map(
      (each) => chainWith([each], GRID).quotes,
    );
    for (const [index, { mark }] of found.entries())
      expect(Math.abs(mark - expected[index].mark)).toBeLessThan(0.01);
  });

  test('are null where the quotes say too little', () => {
    const { quotes } = chainWith([snapshot({ dates: [DATES[1]] })], {
      expiries: DATES.slice(0, 2),
      strikes: [STRIKES[20], 300],
      rights: ['call'],
    });
    expect(
      quotes.map(({ mark, edge, market }) => [mark, edge, market].map((each) => each !== null).join()),
    ).toEqual(['false,false,false', 'false,false,false', 'true,true,true', 'false,false,false']);
  });

  test('come from calls alone, with a warning', () => {
    const { time, quotes } = snapshot();
    const chain = chainWith([{ time, quotes: quotes.filter(({ right }) => right === 'call') }], GRID);
    expect(chain.comparisons.map(({ market }) => market.impliedVol.toFixed(2))).toEqual(
      DATES.map(() => '0.30'),
    );
    expect(about(chain.warnings)).toMatch(/no call and put of one strike/);
  });

  test('end with an earnings report, and after five days', () => {
    const yesterday = now - 86_400_000;
    const events = [{ kind: 'earnings', time: nyse.previousSession(now).close + 60_000 }];
    const reported = chainWith([snapshot({ time: yesterday })], GRID, { events });
    expect(reported.quotes.every(({ mark }) => mark === null)).toBe(true);
    expect(about(reported.warnings)).toMatch(/before the earnings report/);
    const old = chainWith([snapshot({ time: now - 7 * 86_400_000 })], GRID);
    expect(old.quotes.every(({ mark, market }) => mark === null && market === null)).toBe(true);
    expect(about(old.warnings)).toMatch(/too old/);
  });
});

describe('edge', () => {
  test('is price less mark when the forwards agree', () => {
    for (const { price, mark, edge } of chainWith([snapshot()], GRID).quotes)
      expect(edge).toBeCloseTo(price - mark, 3);
  });

  test('does not come from a wrong rate, which gets a warning', () => {
    const [wrong, right] = [0, 0.05].map((rate) =>
      chainWith([snapshot({ rate: 0.05 })], { ...GRID, settings: { rate } }),
    );
    for (const [index, { edge }] of wrong.quotes.entries())
      expect(edge).toBeCloseTo(right.quotes[index].edge, 3);
    expect(wrong.diagnostics).toContainEqual(
      expect.objectContaining({ code: 'rate-differs', remedies: [{ option: 'rate', value: '0.050' }] }),
    );
    expect(about(right.warnings)).toBe('');
    const alone = chainWith([snapshot({ rate: 0.05, dates: ['2026-08-21'] })], { expiries: [DATES[0]] });
    expect(about(alone.warnings)).toMatch(/above what the bars imply\. Give a rate of 0\.0[345]/);
  });

  test.for([
    [0, /forward for 2026-02-20 is about [\d.]+ below.*as an event/, '2026-02-19'],
    [2, /drops by about 1.5 between the expiries of 2026-02-27 and 2026-03-06.*as an event/, '2026-03-03'],
  ])('warns of a dividend before expiry %i until it is given', ([first, warning, exDate]) => {
    const market = [snapshot({ cashAt: (place) => (place >= first ? 1.5 : 0) })];
    expect(about(chainWith(market, GRID).warnings)).toMatch(warning);
    const events = [{ kind: 'dividend', time: nyse.sessionOn(exDate).open, value: 1.5 }];
    expect(about(chainWith(market, GRID, { events }).warnings)).toBe('');
  });

  test("warns of an event until it is given, and then reads the market's move", () => {
    const market = [
      snapshot({ volAt: (place, _, years) => Math.sqrt(0.3 ** 2 + (place >= 2 ? 0.08 ** 2 / years : 0)) }),
    ];
    expect(about(chainWith(market, GRID).warnings)).toMatch(
      /extra move of about (7\.[5-9]|8\.[0-5])% between the expiries of 2026-02-27 and 2026-03-06/,
    );
    const events = [{ kind: 'earnings', time: Date.parse('2026-03-03T21:05Z'), value: 0.05 }];
    const { comparisons, warnings } = chainWith(market, GRID, { events });
    expect(about(warnings)).toBe('');
    expect(comparisons[1].market.eventMove).toBeNull();
    expect(comparisons[2].model.eventMove).toBeCloseTo(0.05, 6);
    expect(comparisons[2].market.eventMove).toBeCloseTo(0.08, 2);
  });
});

describe('in the pipeline', () => {
  const withoutMarket = (quotes) =>
    quotes.map((quote) => ({
      ...quote,
      market: undefined,
      verdict: undefined,
      mark: undefined,
      fair: undefined,
      edge: undefined,
    }));

  test('market quotes change no price, and simulate nothing', () => {
    const [before, after] = chainsOf([bars, { marketQuotes: [snapshot()] }], GRID);
    expect(before.quotes[0]).not.toHaveProperty('mark');
    expect(after.quotes.some(({ mark }) => mark > 0)).toBe(true);
    expect(withoutMarket(after.quotes)).toEqual(withoutMarket(before.quotes));
    const outlooks = [];
    of(bars, { marketQuotes: [snapshot()] })
      .pipe(toOutlooks({ symbol: 'XSP', calendar: nyse, settings: LIGHT }))
      .subscribe((outlook) => outlooks.push(outlook));
    expect(outlooks[1].scenarios).toBe(outlooks[0].scenarios);
  });

  test('the quotes of an adjusted series change no mark, and get a note', () => {
    const standard = snapshot();
    const adjusted = standard.quotes.map((quote) => ({ ...quote, root: 'XSP1', bid: 0.5, ask: 0.6 }));
    const [before, after] = chainsOf(
      [{ bars, marketQuotes: [standard] }, { marketQuotes: [{ ...standard, quotes: adjusted }] }],
      GRID,
    );
    expect(after.quotes).toEqual(before.quotes);
    expect(after.diagnostics).toContainEqual(
      expect.objectContaining({ code: 'quotes-left-out', level: 'note' }),
    );
  });

  test("a source's warnings stay on the chain until it replaces them", () => {
    const spinOff = { code: 'action-left-out', level: 'warning', message: 'A spin-off.' };
    const inputs = [
      bars,
      { sourceDiagnostics: [spinOff] },
      { marketQuotes: [snapshot()] },
      { sourceDiagnostics: [] },
    ];
    const isWarned = ({ warnings = [] }) => warnings.includes(spinOff.message);
    expect(chainsOf(inputs, GRID).map(isWarned)).toEqual([false, true, true, false]);
  });

  test('inputs give the same chain one at a time as all at once', () => {
    const early = snapshot({ time: now - 3_600_000, dates: DATES.slice(2), volAt: () => 0.4 });
    const inputs = [
      { marketQuotes: [early] },
      { bars },
      { marketQuotes: [snapshot({ dates: DATES.slice(0, 3) })] },
      { bars: all.slice(-40, -30) },
    ];
    const chain = chainsOf(inputs, GRID).at(-1);
    expect(chain).toEqual(chainsOf([mergeInputs(inputs)], GRID)[0]);
    expect(chain.comparisons.map(({ quotedAt }) => quotedAt)).toEqual(
      [now, now, now, early.time].map(formatTime),
    );
  });

  test('the default chain is the near part of the listed one, unless that is synthetic', () => {
    const { quotes } = chainWith([snapshot()]);
    expect([...new Set(quotes.map(({ expiry }) => expiry.slice(0, 10)))]).toEqual(DATES.slice(0, 3));
    for (const { expiry, strike } of quotes) {
      expect(STRIKES).toContain(strike);
      expect(Math.abs(Math.log(strike / spot))).toBeLessThan(
        3.01 * 0.3 * Math.sqrt((Date.parse(expiry) - now) / YEAR_MS),
      );
    }
    const synthetic = chainWith([{ ...snapshot(), quality: 'synthetic' }]);
    expect(synthetic.marketQuality).toBe('synthetic');
    expect(withoutMarket(synthetic.quotes)).toEqual(withoutMarket(chainWith([]).quotes));
  });
});
