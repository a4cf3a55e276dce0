import { blackScholes, mean, variance } from '@bellwether/core-math';
import { createModel, observe, quoteChain } from '@bellwether/engine';
import { BAR_MS, YEAR_MS, createCalendar, formatTime } from '@bellwether/market';
import { equalSteps, lognormalBars, lognormalPaths } from '@bellwether/testing';
import { describe, expect, test } from 'vitest';
import { planTrades } from '../src/backtest/plan-trades.js';
import { runTrades } from '../src/backtest/run-trades.js';
import { hedgeWithinBand, settle } from '../src/scoring/settle.js';
import { summarise } from '../src/index.js';

const calendar = createCalendar('nyse');
const start = createModel({ symbol: 'TEST', calendar, settings: { paths: 300, episodes: 2 } });
const market = (from, sessions) =>
  lognormalBars({ calendar, from, sessions, deviation: 0.002, gapDeviation: 0.005 });
const CALL = { right: 'call', moneyness: 0, entry: '10:30' };
const run = (bars, terms, { cost = 0, events = [] } = {}) =>
  runTrades(start, { bars, events }, planTrades(bars, calendar, { ...CALL, ...terms }), cost);

// Derman and Kamal's approximation, for S = K = 100, one month, vol 20% and r = 5%.
test.each([
  [21, 0.443],
  [84, 0.222],
])('with %s hedges on lognormal paths, the error is Derman and Kamal’s %s', (steps, published) => {
  const { count, years, prices } = lognormalPaths({
    count: 4000,
    years: equalSteps(steps, 1 / 12),
    vol: 0.2,
    drift: 0.05,
  });
  const discounts = Array.from(years, (time) => Math.exp(-0.05 * time));
  const errors = Array.from({ length: count }, (_, path) => {
    const spots = discounts.map((_, step) => prices[step * count + path]);
    const calls = spots.map((spot, step) =>
      blackScholes({ right: 'call', spot, strike: 100, years: 1 / 12 - years[step], vol: 0.2, rate: 0.05 }),
    );
    const { premium, hedgingCost } = settle(
      { right: 'call', strike: 100, prices: spots, dividends: spots.map(() => 0), discounts, cost: 0 },
      calls[0].price,
      calls.map(({ delta }) => delta),
    );
    return premium - hedgingCost;
  });
  expect(Math.abs(Math.sqrt(variance(errors)) / published - 1)).toBeLessThan(0.06);
  expect(Math.abs(mean(errors))).toBeLessThan((4 * published) / Math.sqrt(count));
});

test('a trade worked by hand', () => {
  const position = {
    right: 'call',
    strike: 100,
    prices: [100, 102, 101],
    dividends: [0, 0, 0],
    discounts: [1, 1, 1],
    cost: 0.001,
  };
  // Payoff 1, gains 0.5 × 2 − 0.8 × 1, and 50 + 30.6 + 80.8 traded.
  expect(settle(position, 2, [0.5, 0.8])).toEqual({
    premium: 2,
    hedgingCost: expect.closeTo(1 - 0.2 + 0.1614, 10),
    turnover: 1.6,
  });
  // Payoff 2, gains −0.5 × 2 + 0.8 × 1, and a dividend of 0.5 owed on 0.8 shares.
  const put = { ...position, right: 'put', strike: 103, dividends: [0, 0, 0.5], cost: 0 };
  expect(settle(put, 2, [-0.5, -0.8]).hedgingCost).toBeCloseTo(2 + 0.2 + 0.4, 10);
});

test('a band trades only to its edge', () => {
  const position = { prices: [100, 100, 100], cost: 0.001 };
  // Half-width (1.5 × 0.001 × 100 × 0.2² / 6)^(1/3) = 0.1.
  const hedges = hedgeWithinBand(
    position,
    [0.5, 0.45, 0.2].map((delta) => ({ delta, gamma: 0.2 })),
    6,
  );
  expect(hedges).toEqual([0.4, 0.4, 0.3].map((held) => expect.closeTo(held, 10)));
});

describe('the plan', () => {
  const bars = market('2024-10-21', 32);
  const plan = (terms, of = bars) =>
    planTrades(of, calendar, { ...CALL, ...terms }).map(({ time, expiry }) =>
      [time, expiry].map(formatTime).join(' '),
    );

  test('starts after 21 sessions, does not overlap, and ends a half day at 13:00', () => {
    expect(plan({ sessions: 4 })).toEqual([
      '2024-11-19T15:30:00Z 2024-11-22T21:00:00Z',
      '2024-11-25T15:30:00Z 2024-11-29T18:00:00Z',
    ]);
  });

  test('keeps within its dates, and passes over a session with no bar at the entry', () => {
    const halted = bars.filter(({ time }) => formatTime(time) !== '2024-10-24T14:25:00Z');
    expect(
      plan({ sessions: 1, from: '2024-10-23', to: '2024-10-25' }, halted).map((trade) => trade.slice(0, 10)),
    ).toEqual(['2024-10-23', '2024-10-25']);
  });

  test('says why no trade fits', () => {
    expect(() => plan({ sessions: 1 }, bars.slice(0, 780))).toThrow(/10 sessions.*first 21 only train/);
  });
});

describe('walking forward', async () => {
  const bars = market('2025-03-03', 7);
  const terms = { sessions: 2, from: '2025-03-06' };
  const trades = await run(bars, terms);

  test('each premium and first hedge is the engine’s quote at that time', () => {
    expect(trades).toHaveLength(2);
    for (const { time, expiry, strike, premium, hedges } of trades) {
      const model = observe(
        start,
        bars.filter((bar) => bar.time < Date.parse(time)),
      );
      const [quote] = quoteChain(model, { expiries: [expiry], strikes: [strike], rights: ['call'] }).quotes;
      expect([premium, hedges[0], hedges.length]).toEqual([quote.price, quote.delta, 66 + 78]);
    }
  });

  test('on lognormal bars, every rival charges about the true price, and a plain delta hedges as ours does', () => {
    for (const { spot, outcomes } of trades) {
      const truth = spot * Math.sqrt((143 * 0.002 ** 2 + 0.005 ** 2) / (2 * Math.PI));
      for (const strategy of ['seasonal', 'har'])
        expect(Math.abs(outcomes[strategy].premium / truth - 1)).toBeLessThan(0.15);
      expect(outcomes.plainDelta.premium).toBe(outcomes.model.premium);
      expect(Math.abs(outcomes.plainDelta.hedgingCost - outcomes.model.hedgingCost)).toBeLessThan(
        0.2 * truth,
      );
    }
  });

  test('changing later bars changes no earlier premium or hedge', { tags: 'slow' }, async () => {
    const cut = Date.parse(trades[1].time) + 20 * 300_000;
    const changed = await run(
      bars.map((bar) =>
        bar.time < cut ? bar : { ...bar, high: bar.high * 1.1, close: bar.high * 1.1, volume: 1 },
      ),
      terms,
    );
    expect(changed[0]).toEqual(trades[0]);
    expect([changed[1].premium, ...changed[1].hedges.slice(0, 21)]).toEqual([
      trades[1].premium,
      ...trades[1].hedges.slice(0, 21),
    ]);
    expect(changed[1].hedges[21]).not.toBe(trades[1].hedges[21]);
  });

  test(
    'a call less a put costs the forward to hedge, over a dividend and with a yield',
    { tags: 'slow' },
    async () => {
      const events = [
        { symbol: 'TEST', kind: 'dividend', time: calendar.sessionOn('2025-03-07').open, value: 1 },
      ];
      const planned = ['call', 'put'].flatMap((right) =>
        planTrades(bars, calendar, { ...CALL, ...terms, to: '2025-03-07', right, moneyness: -1 }),
      );
      const options = { ...start, settings: { ...start.settings, yield: 0.05 } };
      const [call, put] = await runTrades(options, { bars, events }, planned);
      const years = (Date.parse(call.expiry) - Date.parse(call.time)) / YEAR_MS;
      const forward = call.spot * Math.exp(-0.05 * years) - 1 - call.strike;
      for (const strategy of ['model', 'baseline'])
        for (const field of ['premium', 'hedgingCost'])
          expect(call.outcomes[strategy][field] - put.outcomes[strategy][field]).toBeCloseTo(forward, 3);

      const model = observe(options, { bars: bars.filter((bar) => bar.time < Date.parse(put.time)), events });
      const [quote] = quoteChain(model, {
        expiries: [put.expiry],
        strikes: [put.strike],
        rights: ['put'],
      }).quotes;
      expect([put.premium, put.outcomes.baseline.premium]).toEqual([quote.price, quote.blackScholes.price]);
      expect(Math.log(put.strike / put.spot)).toBeCloseTo(-quote.blackScholes.vol * Math.sqrt(years), 10);
      expect(put.events).toEqual(['dividend']);
    },
  );

  test('a trade across a split is passed over', async () => {
    const events = [{ kind: 'split', time: calendar.sessionOn('2025-03-07').open, value: 2 }];
    expect((await run(bars, terms, { events })).map(({ time }) => time)).toEqual([trades[1].time]);
  });

  test('with no bar of the closing auction, a trade expires at the bar before', () => {
    const closeOf = (time) => calendar.nextSession(time).close;
    const short = bars.filter(({ time }) => time + BAR_MS < closeOf(time));
    const planned = planTrades(short, calendar, { ...CALL, sessions: 1, entry: '10:30', from: '2025-03-06' });
    expect(planned.length).toBeGreaterThan(0);
    for (const { time, expiry } of planned) expect(expiry).toBe(closeOf(time) - BAR_MS);
  });

  test('across a lunch break, there is no hedging, and the next hedge is the quoted one', async () => {
    const tokyo = createCalendar('jpx');
    const own = lognormalBars({ calendar: tokyo, from: '2025-03-03', sessions: 4, deviation: 0.002 });
    const model = createModel({ symbol: 'TEST', calendar: tokyo, settings: { paths: 2000, episodes: 2 } });
    const planned = planTrades(own, tokyo, { ...CALL, sessions: 1, entry: '11:25', from: '2025-03-06' });
    const [{ hedges, expiry, strike }] = await runTrades(model, { bars: own }, planned);
    const resumed = observe(
      model,
      own.filter(({ time }) => time <= Date.parse('2025-03-06T03:30Z')),
    );
    const [quote] = quoteChain(resumed, { expiries: [expiry], strikes: [strike], rights: ['call'] }).quotes;
    // At 11:25 and 11:30, and from 12:35 to 15:25.
    expect(hedges).toHaveLength(2 + 35);
    expect(hedges[2]).toBeCloseTo(quote.delta, 1);
  });

  test('with a cost, bands join and cut turnover', async () => {
    const { strategies } = summarise(await run(bars, { ...terms, to: '2025-03-07' }, { cost: 5e-4 }));
    expect(strategies.model.turnover).toBeLessThan(strategies.modelWithoutBand.turnover);
    expect(strategies.whalleyWilmott.turnover).toBeLessThan(strategies.baseline.turnover);
  });
});

test('a summary worked by hand', () => {
  const outcome = (premium, hedgingCost) => ({ premium, hedgingCost, turnover: 3 });
  const trades = [-1, 0.2, 0.2, 0.6].map((error, day) => ({
    time: `2025-03-0${day + 3}T15:30:00Z`,
    hedgeRisk: 0.4,
    outcomes: {
      model: outcome(3, 3 - error),
      plainDelta: outcome(3, 3.5 - 4 * error),
      baseline: outcome(2, 2 - 2 * error),
    },
  }));
  const near = (value) => expect.closeTo(value, 10);
  expect(summarise(trades)).toMatchObject({
    withinOneRisk: 0.5,
    withinTwoRisks: 0.75,
    strategies: {
      model: {
        meanError: near(0),
        rmsError: near(0.3),
        rmsRatio: near(0.5),
        rmsRatioInterval: [near(0.5), near(0.5)],
        hedgeRatio: near(0.25),
        premiumOverCost: near(1),
        expectedShortfall: 0.5,
        turnover: 3,
      },
    },
  });
});
