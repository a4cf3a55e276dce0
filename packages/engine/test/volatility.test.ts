import { createRandom, mean, variance } from '@bellwether/core-math';
import { fitCoefficients, formatCoefficients, leverageOf, parseCoefficients } from '@bellwether/forecast';
import { barStarts, createCalendar } from '@bellwether/market';
import { readBars } from '@bellwether/readers';
import { needData } from '@bellwether/testing';
import { describe, expect, test } from 'vitest';
import { createScenarios, quoteChain } from '../src/index.js';
import { nightOutcomes } from '../src/scenarios/nights.js';
import { planSessions } from '../src/scenarios/schedule.js';
import { demo, modelOf, nyse, scaled } from './markets.js';

const SETTINGS = { paths: 4000, episodes: 2, fedDays: [] };
const call = (model, expiry, moneyness = 1) =>
  quoteChain(model, { expiries: [expiry], strikes: [moneyness * model.fit.spot], rights: ['call'] })
    .quotes[0];
const gapped = (bars, from, factor) => bars.flatMap((bar) => (bar.time < from ? bar : scaled([bar], factor)));
const stepsTo = ({ fit }, until) =>
  [...planSessions(fit, (step) => step.variance, until)].flatMap(({ steps }) => steps);

/** Bars whose log volatility wanders, and falls by `leverage` for a rise of a session's deviation. */
function market({ calendar = nyse, sessions, leverage = 0, seed = 1, scale = () => 1 }) {
  const random = createRandom(seed);
  let time = Date.parse('2025-01-06T12:00Z');
  let price = 100;
  let wander = 0;
  let pushed = 0;
  return Array.from({ length: sessions }).flatMap(() => {
    const session = calendar.nextSession(time);
    time = session.close;
    return barStarts(session).map((start) => {
      const vol = 0.001 * Math.exp(wander + pushed) * scale(start, session);
      const open = price;
      const ticks = Array.from(
        { length: 8 },
        () => (price *= Math.exp((vol * random.normal()) / Math.sqrt(8))),
      );
      wander = 0.99 * wander + 0.045 * random.normal();
      pushed = 0.5 ** 0.1 * pushed - (leverage * Math.log(price / open)) / vol / Math.sqrt(78);
      return {
        time: start,
        open,
        high: Math.max(open, ...ticks),
        low: Math.min(open, ...ticks),
        close: price,
        volume: 1000,
      };
    });
  });
}

describe('one observation', () => {
  const bars = demo('2025-01-02T00:00Z', '2025-03-11T19:00Z');
  const clean = modelOf(bars, SETTINGS);

  test.each([
    ['night', nyse.sessionOn('2025-01-14').open],
    ['bar', Date.parse('2025-01-14T17:00Z')],
  ])('a %s that rose by a third eight weeks ago sets no price or hedge', (_, time) => {
    const shocked = modelOf(gapped(bars, time, 1.35), SETTINGS);
    for (const moneyness of [1, 1.02]) {
      const [before, after] = [clean, shocked].map((model) => call(model, '2025-03-12', moneyness));
      expect(Math.abs(after.delta - before.delta)).toBeLessThan(0.02);
      expect(Math.abs(after.impliedVol / before.impliedVol - 1)).toBeLessThan(0.08);
    }
  });

  test('a large night raises that day, unannounced', () => {
    const { open } = nyse.sessionOn('2025-03-11');
    const morning = bars.filter(({ time }) => time <= open);
    const [calm, large] = [1, 1.1].map((factor) =>
      call(modelOf(gapped(morning, open, factor), SETTINGS), '2025-03-11'),
    );
    expect(large.impliedVol).toBeGreaterThan(1.3 * calm.impliedVol);
  });

  test('GME’s squeeze counts', async (context) => {
    const { bars: gme } = await readBars(needData(context, 'gme/GME_5min.csv'), { calendar: nyse });
    const volAt = (time, expiry) =>
      call(modelOf(gme.filter((bar) => bar.time < Date.parse(time))), expiry).impliedVol;
    expect(volAt('2021-01-27T15:30Z', '2021-01-29')).toBeGreaterThan(
      5 * volAt('2021-01-12T15:30Z', '2021-01-14'),
    );
  });
});

test('a symbol’s leverage effect is read from its own bars, and skews its prices but not their variance', () => {
  const [none, strong] = [0, 0.6].map((leverage) => modelOf(market({ sessions: 100, leverage }), SETTINGS));
  expect(leverageOf(none.fit.volatility).fast).toBeLessThan(0.1);
  expect(leverageOf(strong.fit.volatility).fast).toBeGreaterThan(0.35);
  const [flat, skewed] = [none, strong].map((model) => {
    const { close, date } = nyse.nextSession(nyse.nextSession(model.time).close);
    const forecast = stepsTo(model, close).reduce((sum, step) => sum + step.variance, 0);
    const { prices } = createScenarios(model, model.fit).sample(20_000, close);
    expect(variance(prices.subarray(-20_000).map(Math.log)) / forecast).toBeCloseTo(1, 1);
    const [below, at, above] = [-1.28, 0, 1.28].map(
      (z) => call(model, date, Math.exp(z * Math.sqrt(forecast))).impliedVol,
    );
    return (below - above) / at;
  });
  expect(flat).toBeLessThan(0.1);
  // To first order, skewness is 6 × the summed response of log volatility / √bars, and tilts the smile by a sixth of itself.
  const response = ((0.6 / Math.sqrt(78)) * (1 - 14.9 / 156)) / (1 - 0.5 ** 0.1);
  expect(Math.abs(skewed - (2.56 * response) / Math.sqrt(156))).toBeLessThan(0.04);
});

test('a night is skewed as the bars of as much variance are', () => {
  const model = modelOf(market({ sessions: 60, leverage: 0.3 }), SETTINGS);
  const { volatility } = model.fit;
  const skewness = (values) => {
    const centre = mean(values);
    return mean(values.map((value) => (value - centre) ** 3)) / variance(values) ** 1.5;
  };
  const night = nightOutcomes({ ...volatility, nightBars: 40, nights: [] });
  const { open } = nyse.nextSession(model.time);
  const { prices } = createScenarios(model, model.fit).sample(20_000, open + 41 * 300_000);
  const traded = prices.subarray(-20_000).map((price, path) => Math.log(price / prices[20_000 + path]));
  expect([mean(night), variance(night)]).toEqual([expect.closeTo(0, 6), expect.closeTo(1, 1)]);
  expect(Array.from(night)).toEqual(Array.from(night).sort((a, b) => a - b));
  // Fat tails make the same tilt of the smile a larger third moment.
  expect(skewness(night) / skewness(traded)).toBeGreaterThan(0.8);
  expect(skewness(night) / skewness(traded)).toBeLessThan(2);
});

test('a Fed statement that comes while a market is closed raises its night alone', () => {
  const calendar = createCalendar('jpx');
  const bars = market({ calendar, sessions: 20 });
  const { date, close } = calendar.nextSession(calendar.nextSession(bars.at(-1).time + 300_000).close);
  const eve = new Date(Date.parse(date) - 86_400_000).toISOString().slice(0, 10);
  const [plain, warned] = [[], [eve]].map((fedDays) =>
    stepsTo(modelOf(bars, { ...SETTINGS, fedDays }, calendar), close),
  );
  expect(warned.filter(({ news }) => news.length > 0).map(({ kind }) => kind)).toEqual(['night']);
  expect(warned.map((step) => step.variance)).toEqual(plain.map((step) => step.variance));
});

test('a market that never closes has its own weekends', () => {
  const calendar = createCalendar('crypto');
  const isWeekend = (time) => new Date(time).getUTCDay() % 6 === 0;
  const model = modelOf(
    market({ calendar, sessions: 28, scale: (time) => (isWeekend(time) ? 0.5 : 1) }),
    SETTINGS,
    calendar,
  );
  const [friday, saturday] = ['2025-02-07', '2025-02-08'].map(
    (date) => stepsTo(model, Date.parse(`${date}T13:00Z`)).at(-1).variance,
  );
  expect(saturday / friday).toBeCloseTo(0.25, 1);
});

test('a lunch break and the bar after it are one step, as large as past ones', () => {
  const calendar = createCalendar('jpx');
  const scale = (time, { breaks }) => (time === breaks[0].end ? 3 : 1);
  const model = modelOf(market({ calendar, sessions: 60, scale }), SETTINGS, calendar);
  const session = calendar.nextSession(model.time);
  const steps = stepsTo(model, session.close);
  expect(steps.map(({ end }) => end - 300_000)).toEqual(barStarts(session));
  const lunch = steps.findIndex(({ kind }) => kind === 'break');
  expect(Math.abs(Math.log(steps[lunch].variance / steps[lunch + 1].variance / 9))).toBeLessThan(0.4);
});

test(
  'a fit finds the leverage effect and the report that made the bars, and its file reads back',
  { tags: 'slow' },
  () => {
    const histories = [1, 2].map((seed) => ({
      symbol: `S${seed}`,
      bars: market({ sessions: 60, leverage: 0.4, seed }),
    }));
    const reports = histories[0].bars
      .filter((_, at) => at % 390 === 0)
      .map(({ time }) => ({ kind: 'news', time }));
    for (const history of histories)
      history.bars = reports.reduce(
        (bars, { time }, at) => gapped(bars, time, at % 2 ? 1.03 : 1 / 1.03),
        history.bars,
      );
    const { coefficients: fitted } = fitCoefficients({
      calendar: nyse,
      histories,
      events: reports,
      fedDays: [],
    });
    const { leverage, events, night } = parseCoefficients(JSON.parse(formatCoefficients(fitted)));
    expect(Math.abs(leverage.fast.mean - 0.4)).toBeLessThan(0.1);
    // A mean size of 3% is a deviation of 4%, on a usual day of about 1%.
    expect(events.news.move * 0.5 ** events.news.elasticity).toBeCloseTo(0.04, 2);
    expect(events.cpi.seen).toBe(0);
    expect(night.share).toBeLessThan(0.05);
    expect(() => parseCoefficients({ ...fitted, version: 3 })).toThrow(/version: must be 1 or 2/);
    expect(() => fitCoefficients({ calendar: nyse, histories: [], events: [], fedDays: [] })).toThrow(
      /at least 30 sessions/,
    );
  },
);
