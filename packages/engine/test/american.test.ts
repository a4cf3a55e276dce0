import { readFileSync } from 'node:fs';
import { blackScholes } from '@bellwether/core-math';
import { YEAR_MS, parseOptionSymbol } from '@bellwether/market';
import { readBars } from '@bellwether/readers';
import { lognormalBars, needData } from '@bellwether/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { describeModel, observe, quoteChain } from '../src/index.js';
import { demo, modelOf, numbersIn, nyse, scaled } from './markets.js';

const reference = JSON.parse(readFileSync(new URL('reference/american.json', import.meta.url), 'utf8'));
const event = (kind, date, value) => ({ kind, value, time: nyse.nextSession(Date.parse(date)).open });
const dividend = (date, value) => event('dividend', date, value);
const endingAt = (spot, bars) => scaled(bars, spot / bars.at(-1).close);

describe.each([0.2, 0.4])('on bars of constant volatility %s', { tags: 'slow' }, (vol) => {
  const bars = lognormalBars({
    calendar: nyse,
    from: '2025-01-02',
    sessions: 46,
    deviation: vol / Math.sqrt(252 * 78),
  });
  const models = new Map(
    [0, 0.1].map((payout) => [
      payout,
      modelOf(endingAt(reference.spot, bars), { episodes: 3, rate: reference.rate, yield: payout }),
    ]),
  );

  test.each(reference.rows.filter((row) => row.vol === vol))(
    'the premium of a $right for $expiry, with dividends $dividends and yield $yield, is QuantLib’s',
    ({ right, expiry, dividends, yield: payout, premiums }) => {
      const events = dividends.map(([date, amount]) => dividend(date, amount));
      const model = events.length > 0 ? observe(models.get(payout), { events }) : models.get(payout);
      const request = {
        expiries: [expiry],
        strikes: reference.strikes,
        rights: [right],
        exercise: 'american',
      };
      const { time, quotes } = quoteChain(model, request);
      expect(time).toContain(reference.today);
      for (const [index, premium] of premiums.entries())
        expect(Math.abs(quotes[index].earlyExercise.premium - premium)).toBeLessThan(
          Math.max(0.1 * premium, 0.01),
        );
    },
  );
});

describe('on the demo market', () => {
  // To 11:30 on Tuesday 2025-03-11.
  const bars = endingAt(100, demo('2025-02-24T00:00Z', '2025-03-11T15:30Z'));
  const base = modelOf(bars, { paths: 1000, episodes: 3 });
  const modelWith = (settings, events = []) =>
    observe({ ...base, settings: { ...base.settings, ...settings } }, { events });
  const yearsTo = (time) => (time - base.time) / YEAR_MS;
  const expiries = ['2025-03-21'];
  const years = yearsTo(Date.parse('2025-03-21T20:00Z'));

  test('the fan of prices drops by a dividend on its ex-date', () => {
    const [plain, paying] = [[], [dividend('2025-03-12', 2)]].map(
      (events) => describeModel(modelWith({}, events), { until: '2025-03-12' }).fan,
    );
    for (const [step, { time, percentiles }] of paying.entries())
      expect(percentiles[2] / plain[step].percentiles[2]).toBeCloseTo(time < '2025-03-12' ? 1 : 0.98, 9);
  });

  test('American prices keep their laws, whatever the carry', { tags: 'slow' }, () => {
    const carry = fc.record({
      seed: fc.nat(),
      rate: fc.constantFrom(0, -0.02, 0.05, 0.3),
      yield: fc.constantFrom(0, 0, -0.03, 0.2),
      amount: fc.constantFrom(0, 0.05, 1, 8),
      exDate: fc.constantFrom('2025-03-12', '2025-03-13', '2025-03-17'),
    });
    const strikes = Array.from({ length: 81 }, (_, index) => 80 + index / 2);
    fc.assert(
      fc.property(carry, ({ amount, exDate, ...settings }) => {
        const model = modelWith({ ...settings, paths: 300 }, [dividend(exDate, amount)]);
        for (const [right, sign] of [
          ['call', 1],
          ['put', -1],
        ]) {
          const [european, american] = ['european', 'american'].map(
            (exercise) =>
              quoteChain(model, { expiries: ['2025-03-17'], strikes, rights: [right], exercise }).quotes,
          );
          const prices = american.map(({ price }) => price);
          const slack = american.flatMap(({ strike, price, bid, ask, earlyExercise }, at) => [
            price - european[at].price,
            bid - Math.max(sign * (100 - strike), 0),
            price - bid,
            ask - price,
            -Math.abs(price - european[at].price - earlyExercise.premium),
            earlyExercise.now ? sign * (100 - strike) - price : 0,
            at > 0 ? sign * (prices[at - 1] - price) : 0,
            at > 1 ? prices[at - 2] - 2 * prices[at - 1] + price : 0,
          ]);
          expect(Math.min(...slack)).toBeGreaterThan(-1e-9);
          expect(numbersIn(american).every(Number.isFinite)).toBe(true);
        }
      }),
      { seed: 1, numRuns: 12 },
    );
  });

  test('with no rate and no dividend, American is European, and puts get one warning unless 0 was asked for', () => {
    const american = quoteChain(base, { exercise: 'american' });
    expect(american.quotes).toEqual(
      quoteChain(base).quotes.map((quote) => ({
        ...quote,
        exercise: 'american',
        earlyExercise: { premium: 0, now: false },
      })),
    );
    expect(american.diagnostics.filter(({ code }) => code === 'no-rate')).toHaveLength(1);
    const silent = [
      quoteChain(base, { exercise: 'american', rights: ['call'] }),
      quoteChain(base),
      quoteChain(modelOf(bars, { paths: 100, episodes: 1, rate: 0 }), { exercise: 'american' }),
    ];
    for (const { diagnostics } of silent)
      expect(diagnostics.map(({ code }) => code)).not.toContain('no-rate');
  });

  describe('with a rate, a yield and a dividend', () => {
    const paid = dividend('2025-03-17', 2);
    const model = modelWith({ rate: 0.05, yield: 0.02 }, [
      dividend('2025-03-03', 5),
      paid,
      dividend('2025-03-24', 5),
    ]);
    const risky = 100 - 2 * Math.exp(-0.03 * yearsTo(paid.time));
    const terms = { spot: risky, years, rate: 0.05, dividend: 0.02 };

    test('European quotes keep parity, and their volatilities and baseline use the forward', () => {
      const { quotes, events } = quoteChain(model, { expiries, strikes: [95, 98, 102] });
      expect(events.filter(({ kind }) => kind !== 'fed')).toEqual([
        { kind: 'dividend', time: '2025-03-17T13:30:00Z', value: 2 },
      ]);
      for (const [call, put] of [0, 2, 4].map((at) => quotes.slice(at))) {
        const forward = risky * Math.exp(-0.02 * years) - call.strike * Math.exp(-0.05 * years);
        expect(call.price - put.price).toBeCloseTo(forward, 10);
        expect(call.delta - put.delta).toBeCloseTo(Math.exp(-0.02 * years), 10);
        expect(blackScholes({ ...terms, ...put, vol: call.impliedVol }).price).toBeCloseTo(put.price, 6);
        expect(blackScholes({ ...terms, ...put, vol: put.blackScholes.vol }).price).toBeCloseTo(
          put.blackScholes.price,
          8,
        );
      }
    });

    test('an American call has about the European’s implied volatility, less vega and more delta', () => {
      const [[european], [american]] = ['european', 'american'].map(
        (exercise) => quoteChain(model, { expiries, strikes: [97], rights: ['call'], exercise }).quotes,
      );
      expect(american.earlyExercise.premium).toBeGreaterThan(0.3);
      expect(Math.abs(american.impliedVol / european.impliedVol - 1)).toBeLessThan(0.06);
      expect(american.vega).toBeLessThan(0.9 * european.vega);
      expect(american.delta).toBeGreaterThan(european.delta + 0.05);
      expect(american.hedgeRisk).toBeLessThan(european.hedgeRisk);
    });

    test('a contract is quoted the same alone as in a chain', () => {
      const alone = quoteChain(modelWith(model.settings, model.history.events), {
        contracts: [{ expiry: '2025-03-21', strike: 97.3, right: 'call', exercise: 'american' }],
      });
      const chain = quoteChain(model, {
        expiries: ['2025-03-18', ...expiries],
        strikes: [90, 97.3],
        exercise: 'american',
      });
      expect(chain.quotes).toContainEqual(alone.quotes[0]);
    });
  });

  test('a put that is best exercised now is its payoff, and nothing is left to hedge', () => {
    const request = { expiries, strikes: [125], rights: ['put'], exercise: 'american' };
    const [put] = quoteChain(modelWith({ rate: 0.05 }), request).quotes;
    expect(put).toMatchObject({
      delta: -1,
      gamma: 0,
      hedgeRisk: 0,
      impliedVol: null,
      earlyExercise: { now: true },
    });
    for (const value of [put.price, put.bid, put.ask, put.blackScholes.price, 25 + put.theta])
      expect(value).toBeCloseTo(25, 9);
  });

  test('a deep call says to exercise only on the last session before the ex-date', () => {
    const request = { expiries, strikes: [85], rights: ['call'], exercise: 'american' };
    const [onEve, earlier] = ['2025-03-12', '2025-03-13'].map(
      (date) => quoteChain(modelWith({}, [dividend(date, 2)]), request).quotes[0],
    );
    expect([onEve.earlyExercise.now, earlier.earlyExercise.now]).toEqual([true, false]);
    for (const { price, theta } of [onEve, earlier])
      expect([price, theta]).toEqual([expect.closeTo(15, 2), expect.closeTo(0, 2)]);
  });

  test('a split to come changes no price, and a dividend after it is paid on each new share', () => {
    const request = { expiries, strikes: [100] };
    const split = quoteChain(
      modelWith({}, [event('split', '2025-03-13', 4), dividend('2025-03-17', 0.25)]),
      request,
    );
    expect(split.quotes).toEqual(quoteChain(modelWith({}, [dividend('2025-03-17', 1)]), request).quotes);
    expect(split.warnings.join()).toMatch(/per old share/);
  });

  test('dividends that are worth the stock are refused, but only for the expiries after them', () => {
    const model = modelWith({}, [dividend('2025-03-13', 60), dividend('2025-03-20', 60)]);
    expect(() => quoteChain(model, { expiries })).toThrow(/as much as the stock/);
    expect(quoteChain(model, { expiries: ['2025-03-12'] }).quotes).not.toHaveLength(0);
  });

  test('a listed symbol brings its terms, unless a style is asked for', () => {
    const quote = (symbol, request) =>
      quoteChain(base, { contracts: [parseOptionSymbol(symbol)], ...request }).quotes;
    expect(quote('TEST250312C00100000')[0].exercise).toBe('american');
    expect(quote('TEST250312C00100000', { exercise: 'european' })[0].exercise).toBe('european');
    expect(
      quote('TEST250312C00100000', { expiries: ['2025-03-12'], strikes: [100] }).map(
        ({ exercise }) => exercise,
      ),
    ).toEqual(['american', 'european']);
    expect(quote('SPX250321C00100000')[0]).toMatchObject({
      exercise: 'european',
      expiry: '2025-03-21T13:35:00Z',
      warning: expect.stringContaining('approximate'),
    });
    expect(() => quote('VIX250319C00020000')).toThrow(/cannot be priced/);
  });
});

test('on the eve of SPY’s dividend of June 2022, deep calls say to exercise now, and those at the money do not', async (context) => {
  const { bars } = await readBars(needData(context, 'history/SPY_5m.csv'), { calendar: nyse });
  const known = bars.filter(({ time }) => time > Date.parse('2022-05-15') && time < Date.parse('2022-06-17'));
  const model = observe(modelOf(known, { episodes: 5, rate: 0.015 }), {
    events: [dividend('2022-06-17', 1.577)],
  });
  const strikes = [330, 345, 355, 365, 367, 370];
  const { quotes } = quoteChain(model, {
    expiries: ['2022-06-17'],
    strikes,
    rights: ['call'],
    exercise: 'american',
  });
  expect(quotes.map(({ earlyExercise }) => earlyExercise.now)).toEqual([
    true,
    true,
    true,
    false,
    false,
    false,
  ]);
});
