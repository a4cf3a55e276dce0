import { blackScholes } from '@bellwether/core-math';
import { BAR_MS, DAY_MS, MINUTE_MS, YEAR_MS, parseExpiry } from '@bellwether/market';
import { chainSchema, scanSchema } from '@bellwether/protocol';
import { lognormalBars } from '@bellwether/testing';
import { of } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { priceBars, scanChains, toOutlooks } from '../src/index.js';
import { quoteOutlook } from '../src/quote-chain.js';
import { LIGHT, nyse, scaled } from './markets.js';

const drawn = lognormalBars({
  calendar: nyse,
  from: '2026-02-02',
  sessions: 12,
  deviation: 0.002,
  gapDeviation: 0.005,
});
const all = scaled(drawn, 100 / drawn.at(-41).close);
const bars = all.slice(0, -40);
const now = bars.at(-1).time + BAR_MS;
const DATE = '2026-02-27';
const STRIKES = [91, 94, 97, 100, 103, 106, 109];

function chainOf(inputs, request = { expiries: [DATE], strikes: STRIKES }, settings = {}) {
  let chain;
  of(...[inputs].flat().map((each, index) => (index === 0 ? { bars, ...each } : each)))
    .pipe(priceBars({ symbol: 'XYZ', calendar: nyse, settings: { ...LIGHT, rate: 0, ...settings } }, request))
    .subscribe((each) => (chain = each));
  return chain;
}

/** A market with a skew, at 1% either side of its mids. */
function snapshot({ vol = 0.5, time = now, strikes = STRIKES, rights = ['call', 'put'], date = DATE } = {}) {
  const expiry = parseExpiry(date, nyse);
  const quotes = strikes.flatMap((strike) =>
    rights.map((right) => {
      const years = (expiry - time) / YEAR_MS;
      const { price } = blackScholes({
        right,
        strike,
        spot: 100,
        years,
        vol: vol * (1 - Math.log(strike / 100)),
      });
      const half = 0.005 + 0.01 * price;
      return { expiry, strike, right, bid: price - half, ask: price + half };
    }),
  );
  return { time, quotes: quotes.filter(({ bid }) => bid > 0) };
}

const codes = ({ diagnostics }) => diagnostics.map(({ code }) => code);
const prices = ({ quotes }) => quotes.map(({ price }) => price);
const event = (kind, date, value, edge = 'open') => ({
  symbol: 'XYZ',
  kind,
  time: nyse.sessionOn(date)[edge],
  value,
});

describe('events that check each other', () => {
  test.each([
    ['a report', event('earnings', '2026-02-24', undefined, 'close'), event('earnings', '2026-02-25')],
    ['a report moved by two weeks', event('earnings', '2026-03-10'), event('earnings', '2026-02-24')],
    ['a dividend over a weekend', event('dividend', '2026-02-20', 1), event('dividend', '2026-02-23', 1.1)],
    [
      'a payment of two names',
      event('dividend', '2026-02-23', 3),
      event('special-dividend', '2026-02-23', 3),
    ],
    ['a split', event('split', '2026-02-23', 2), event('split', '2026-02-26', 2)],
  ])('%s counts once, as last given, and the other is named', (_, one, other) => {
    for (const [dropped, kept] of [
      [one, other],
      [other, one],
    ]) {
      const both = chainOf({ events: [dropped, kept] });
      const alone = chainOf({ events: [kept] });
      expect(prices(both)).toEqual(prices(alone));
      expect(both.events).toEqual(alone.events);
      expect(codes(alone)).not.toContain('event-clash');
      const { message } = both.diagnostics.find(({ code }) => code === 'event-clash');
      expect(message.split('counts')[1]).toContain(new Date(dropped.time).toISOString().slice(0, 10));
    }
  });

  test('weekly dividends, and a special one beside the regular, all count', () => {
    const events = [
      event('dividend', '2026-02-19', 0.4),
      event('dividend', '2026-02-26', 0.4),
      event('special-dividend', '2026-02-26', 2),
    ];
    const chain = chainOf({ events });
    expect(chain.events).toHaveLength(3);
    expect(codes(chain)).not.toContain('event-clash');
  });

  test('a dividend that is too large, or that names no symbol, gets a warning', () => {
    const usual = event('dividend', '2026-02-23', 0.2);
    const doubts = (...events) =>
      codes(chainOf({ events })).filter((code) => /^(dividend|event)-/.test(code));
    expect(doubts(usual)).toEqual([]);
    expect(doubts({ ...usual, value: 20 })).toEqual(['dividend-implausible']);
    expect(doubts(event('dividend', '2025-11-24', 0.2), { ...usual, value: 2 })).toEqual([
      'dividend-implausible',
    ]);
    expect(doubts({ ...usual, symbol: undefined })).toEqual(['event-unnamed']);
  });

  test('a special dividend leaves parity alone, and takes its cash out of the variance', () => {
    const request = { expiries: [DATE], strikes: [100] };
    const [plain] = chainOf({}, request).quotes;
    const special = chainOf({ events: [event('special-dividend', '2026-02-19', 20)] }, request);
    const [call, put] = special.quotes;
    expect(call.price).toBeCloseTo(put.price, 6);
    // Half a session of the seven and a half comes before it.
    expect(call.price / plain.price).toBeCloseTo(Math.sqrt((0.5 + 7 * 0.8 ** 2) / 7.5), 1);
    expect(codes(special)).toContain('special-dividend-ahead');
  });

  test('one of under 0.125 changes no strike, and so is an ordinary dividend', () => {
    const pricesWith = (kind) => prices(chainOf({ events: [event(kind, '2026-02-23', 0.12)] }));
    expect(pricesWith('special-dividend')).toEqual(pricesWith('dividend'));
  });
});

test('a repeated tick confirms no jump', () => {
  const post = (seconds) => ({ ticks: [{ time: now + 1000 * seconds, price: 1000 }] });
  expect(chainOf([{}, post(1), post(3), post(3), post(1), post(3)]).spot).toBe(bars.at(-1).close);
  expect(chainOf([{}, post(1), post(3), post(4)]).spot).toBe(1000);
});

describe('one bad quote', () => {
  let outlook;
  of({ bars })
    .pipe(toOutlooks({ symbol: 'XSP', calendar: nyse, settings: LIGHT }))
    .subscribe((each) => (outlook = each));
  const marksOf = (market) =>
    quoteOutlook({ ...outlook, snapshots: [market] }, { expiries: [DATE], strikes: STRIKES }).quotes;

  test.each([
    ['seven strikes', snapshot()],
    ['five strikes', snapshot({ strikes: STRIKES.slice(1, 6) })],
    ['calls alone', snapshot({ rights: ['call'] })],
  ])('locked at a wild price moves no mark by a twentieth, among %s', { tags: 'slow' }, (_, good) => {
    const right = marksOf(good);
    for (const [index, quote] of good.quotes.entries()) {
      for (const bid of [0.1, 0.5, 2, 10].map((factor) => factor * quote.bid)) {
        const marks = marksOf({ ...good, quotes: good.quotes.with(index, { ...quote, bid, ask: bid }) });
        const moves = marks.flatMap(({ market, mark }, at) =>
          market ? Math.abs(mark / right[at].mark - 1) : [],
        );
        expect(Math.max(...moves), `${quote.strike} ${quote.right} at ${bid}`).toBeLessThan(0.05);
      }
    }
  });
});

test('nothing is to be exercised that sells for more', () => {
  const request = { expiries: [DATE], strikes: [118], rights: ['put'], exercise: 'american' };
  const quoteWith = (inputs) => chainOf(inputs, request, { rate: 0.2 });
  expect(quoteWith({}).quotes[0].earlyExercise.now).toBe(true);
  const beside = quoteWith({ marketQuotes: [snapshot({ vol: 1.2, strikes: [...STRIKES, 118] })] });
  expect(beside.quotes[0].mark).toBeGreaterThan(18.5);
  expect(beside.quotes[0].earlyExercise.now).toBe(false);
  expect(codes(beside)).toContain('sell-not-exercise');
});

describe('scan', () => {
  const scanOf = (chain, terms) => scanChains([{ chain, calendar: nyse }], terms);
  // One dear expiry alone would be taken for an event.
  const dear = chainOf({
    marketQuotes: [DATE, '2026-03-06', '2026-03-13'].map((date) => snapshot({ vol: 1, date })),
  });

  test('sells at the bid what is far too dear, best first, and agrees with the chain', () => {
    const scan = scanOf(dear);
    expect(scanSchema.parse(scan)).toEqual(scan);
    expect(chainSchema.parse(dear)).toEqual(dear);
    expect(scan.candidates.length).toBe(dear.quotes.filter(({ verdict }) => verdict === 'dear').length);
    expect(scan.candidates.length).toBeGreaterThan(5);
    for (const [rank, each] of scan.candidates.entries()) {
      const quote = dear.quotes.find(({ strike, right }) => strike === each.strike && right === each.right);
      expect(each).toMatchObject({ side: 'sell', tradePrice: quote.market.bid, fair: quote.fair.price });
      expect(each.contract).toBe(
        `XYZ260227${each.right[0].toUpperCase()}${String(each.strike * 1000).padStart(8, '0')}`,
      );
      expect(each.profit).toBeCloseTo(100 * (each.tradePrice - each.fair) - each.costs, 9);
      expect(each.profitOverRisk).toBeGreaterThan(0.25);
      expect(each.profitOverRisk).toBeLessThanOrEqual(scan.candidates[rank - 1]?.profitOverRisk ?? Infinity);
    }
  });

  test('charges the fee once, and the stock as a hedge of every third bar would trade it', () => {
    const costsAt = (terms) =>
      scanOf(dear, terms).candidates.find(({ strike, right }) => strike === 100 && right === 'call').costs;
    expect(costsAt({ fee: 2, cost: 0 })).toBeCloseTo(2, 9);
    // At the money, 195 hedges trade 0.4 √(2 × 195 / π) shares, and opening and closing one more.
    expect(costsAt({ fee: 0, cost: 1 }) / (1 + 0.4 * Math.sqrt((2 * 195) / Math.PI))).toBeCloseTo(1, 1);
    expect(scanOf(dear, { fee: 1000 }).candidates).toEqual([]);
    expect(scanOf(dear, { top: 2 }).candidates).toEqual(scanOf(dear).candidates.slice(0, 2));
  });

  test.each([
    ['old', { marketQuotes: [snapshot({ vol: 1, time: now - 15 * MINUTE_MS })] }],
    ['old', { marketQuotes: [snapshot({ vol: 1, time: now - DAY_MS })] }],
    ['old', { marketQuotes: [{ ...snapshot({ vol: 1 }), quality: 'delayed' }] }],
    ['indicative', { marketQuotes: [{ ...snapshot({ vol: 1 }), quality: 'indicative' }] }],
    ['closed', { bars: all, marketQuotes: [snapshot({ vol: 1, time: all.at(-1).time + BAR_MS })] }],
  ])('gives no advice on quotes that are %s, and says why', (why, inputs) => {
    const chain = chainOf(inputs);
    expect(new Set(chain.quotes.map(({ market }) => market.untradable))).toEqual(new Set([why]));
    expect(chain.quotes.filter(({ verdict }) => verdict)).toEqual([]);
    expect(scanOf(chain)).toMatchObject({
      candidates: [],
      diagnostics: [{ code: 'not-scanned', symbol: 'XYZ' }],
    });
  });

  test('nor on those that the stock has moved away from, nor once the feed is stale', () => {
    const ticks = [1, 2, 3].map((second) => ({ time: now + 1000 * second, price: 102 }));
    const moved = chainOf([{ marketQuotes: [snapshot({ vol: 1 })] }, { ticks }]);
    expect(new Set(moved.quotes.map(({ market }) => market.untradable))).toEqual(new Set(['moved']));
    expect(scanOf(moved).candidates).toEqual([]);
    expect(scanOf({ ...dear, status: 'stale' }).candidates).toEqual([]);
  });
});
