import { BAR_MS, createCalendar } from '@bellwether/market';
import { readBars } from '@bellwether/readers';
import { needData } from '@bellwether/testing';
import { BehaviorSubject, Subject, of } from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import { describe, expect, test } from 'vitest';
import { mergeInputs, priceBars, toOutlooks, toQuotes } from '../src/index.js';
import { LIGHT, demo, nyse, scaled } from './markets.js';

const at = (time) => Date.parse(time.includes('T') ? time : `2025-03-11T${time}Z`);
const all = ((bars) => scaled(bars, 100 / bars.find(({ time }) => time + BAR_MS === at('15:30')).close))(
  demo('2025-03-03T00:00Z', '2025-03-12T20:00Z'),
);
const until = (time) => all.filter((bar) => bar.time + BAR_MS <= at(time));
const tick = (time, price) => ({ time: at(time), price });
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));
const options = { symbol: 'TEST', calendar: nyse, settings: LIGHT };
const request = { expiries: ['2025-03-11', '2025-03-13'], strikes: [99, 100, 101] };

/** A running pipeline: each call feeds it, and returns its newest outlook. */
function pipeline(first, changes = {}) {
  const inputs = new Subject();
  const newest = new BehaviorSubject();
  inputs.pipe(toOutlooks({ ...options, ...changes })).subscribe(newest);
  inputs.next(first);
  return (input = {}) => (inputs.next(input), newest.getValue());
}

function quote(outlook, asked = request) {
  const newest = new BehaviorSubject();
  of(outlook)
    .pipe(toQuotes(asked))
    .subscribe({ next: (chain) => newest.next(chain), error: (error) => newest.error(error) });
  return newest.getValue();
}

describe('in a session', () => {
  const history = until('15:30');
  const onBar = pipeline(history, { settings: { ...LIGHT, rate: 0.05 } })();
  const plain = quote(onBar);

  test('a tick at a bar’s close and end gives that bar’s quotes, and a moment later nearly so', () => {
    expect(quote({ ...onBar, tick: tick('15:30', plain.spot) })).toEqual(plain);
    for (const exercise of ['european', 'american']) {
      const later = quote({ ...onBar, tick: tick('15:30:00.001', plain.spot) }, { ...request, exercise });
      expect(later).toMatchObject({ time: plain.time, spotTime: '2025-03-11T15:30:00.001Z' });
      for (const [index, own] of quote(onBar, { ...request, exercise }).quotes.entries()) {
        const { price, impliedVol, theta, delta, gamma, hedgeRisk } = later.quotes[index];
        expect([price, impliedVol, theta]).toEqual(near([own.price, own.impliedVol, own.theta], 5));
        // Hedges are read off a table, between strikes that differ by far less than the sampling error.
        expect(Math.abs(delta - own.delta)).toBeLessThan(own.deltaError / 5);
        expect(hedgeRisk / own.hedgeRisk).toBeCloseTo(1, 2);
        expect(gamma / own.gamma).toBeCloseTo(1, 1);
      }
    }
  });

  test('at another spot, quotes scale with it, and move as delta and gamma say', () => {
    const moved = (price, asked) => quote({ ...onBar, tick: tick('15:30', price) }, asked).quotes;
    const [halved, doubled] = [0.5, 2].map((factor) =>
      moved(100 * factor, { ...request, strikes: request.strikes.map((strike) => strike * factor) }),
    );
    const down = moved(99.9);
    const up = moved(100.1);
    for (const [index, { price, delta, gamma }] of plain.quotes.entries()) {
      expect(doubled[index].price).toBeCloseTo(2 * price, 8);
      expect(doubled[index].hedgeRisk / halved[index].hedgeRisk).toBeCloseTo(4, 8);
      expect(Math.abs((up[index].price - down[index].price) / 0.2 - delta)).toBeLessThan(0.06);
      expect((up[index].delta - down[index].delta) / 0.2 / gamma).toBeCloseTo(1, 1);
    }
  });

  test('time value runs down to nothing over the last bar, and the last tick stands in for the close', () => {
    const feed = pipeline(until('19:55'));
    const { spot } = quote(feed());
    const asked = { expiries: ['2025-03-11'], strikes: [spot], rights: ['call'] };
    const [whole] = quote(feed(), asked).quotes;
    const [quarter] = quote(feed({ ticks: [tick('19:58:45', spot)] }), asked).quotes;
    expect(quarter.price).toBeCloseTo(whole.price / 2, 8);
    expect(quarter.gamma).toBeCloseTo(2 * whole.gamma, 4);
    const [last] = quote(feed({ ticks: [tick('20:00', spot + 0.1), tick('20:00:01', spot)] }), asked).quotes;
    expect(last).toMatchObject({
      price: expect.closeTo(0.1, 8),
      warning: expect.stringMatching(/closing bar/),
    });
  });

  test('on the eve of a dividend, the choice at the close loses its value as the close nears', () => {
    const events = [{ kind: 'dividend', time: at('2025-03-12T13:30Z'), value: 1 }];
    const feed = pipeline({ bars: until('19:30'), events });
    const { spot } = quote(feed());
    const strikes = Array.from({ length: 16 }, (_, index) => spot - index / 5);
    const beyondChoosingNow = (outlook) => {
      const [held, american] = ['european', 'american'].map(
        (exercise) =>
          quote(outlook, { expiries: ['2025-03-12'], strikes, rights: ['call'], exercise }).quotes,
      );
      return Math.max(
        ...american.map(({ price, strike }, index) => price - Math.max(held[index].price, spot - strike)),
      );
    };
    const early = beyondChoosingNow(feed());
    expect(early).toBeGreaterThan(0.03);
    expect(beyondChoosingNow(feed({ ticks: [tick('19:59:59.999', spot)] }))).toBeLessThan(early / 100);
  });

  test('ticks emit when they move something, and a bar takes over from those that it covers', () => {
    const values = {
      h: history,
      t: { ticks: [tick('15:31', 100.1)] },
      o: { ticks: [tick('15:30:30', 100.2), tick('15:30', 100.2), tick('2032-03-11T15:32Z', 100.2)] },
      u: { ticks: [tick('15:35:01', 100.3), tick('15:34:59', 100.4)] },
      a: until('15:35').slice(-1),
      b: until('15:40').slice(-1),
    };
    const seen = (time, spot, spotTime) =>
      expect.objectContaining({ time: `2025-03-11T${time}Z`, spot, spotTime: `2025-03-11T${spotTime}Z` });
    new TestScheduler((actual, expected) => expect(actual).toEqual(expected)).run(
      ({ cold, expectObservable }) =>
        expectObservable(cold('thttouab|', values).pipe(priceBars(options, request))).toBe('-ht--uab|', {
          h: seen('15:30:00', plain.spot, '15:30:00'),
          t: seen('15:30:00', 100.1, '15:31:00'),
          u: seen('15:30:00', 100.3, '15:35:01'),
          a: seen('15:35:00', 100.3, '15:35:01'),
          b: seen('15:40:00', values.b[0].close, '15:40:00'),
        }),
    );
  });

  test('a wild print moves nothing, even in parts, but a jump that lasts is followed with a warning', () => {
    const feed = pipeline(history);
    const wild = [1000, 10, 0, -1, NaN, 110, 110, 110, 110].map((price) => tick('15:30:05', price));
    expect(feed({ ticks: wild }).tick).toBeUndefined();
    const flicker = [100.1, 110, 100.1, 110, 100.2, 110].map((price, second) =>
      tick(`15:31:0${second}`, price),
    );
    expect(feed({ ticks: flicker }).tick.price).toBe(100.2);
    expect(quote(feed()).warnings.join()).not.toMatch(/jumped/);
    const chain = quote(feed({ ticks: [tick('15:31:06', 110.2), tick('15:31:07', 110.1)] }));
    expect(chain.spot).toBe(110.1);
    expect(chain.warnings.join()).toMatch(/jumped/);
  });

  test('a tick simulates nothing, even with market impact, and merged ticks are bounded', () => {
    let steps = 0;
    const forecaster = () => (step) => (steps++, step.variance);
    const feed = pipeline(history, { forecaster, settings: { ...LIGHT, impact: 0.1 } });
    const asked = { expiries: ['2025-03-11'], strikes: [100] };
    quote(feed(), asked);
    const before = steps;
    const ticks = Array.from({ length: 5000 }, (_, ms) => ({
      time: at('15:31') + ms,
      price: 100 + ms / 1e4,
    }));
    const merged = mergeInputs(ticks.map((each) => ({ ticks: [each] })));
    expect(merged.ticks.length).toBeLessThan(1000);
    expect(quote(feed(merged), asked).spot).toBe(100.4999);
    expect(steps).toBe(before);
  });
});

describe('at the open', () => {
  const history = until('20:00');
  const close = history.at(-1).close;
  const open = at('2025-03-12T13:30Z');
  const asked = { expiries: ['2025-03-12'], strikes: [close] };
  const opening = (events, price) => pipeline({ bars: history, events })({ ticks: [{ time: open, price }] });

  test('the night, its news and its dividend are over', () => {
    const earnings = { kind: 'earnings', time: at('20:05'), value: 0.1 };
    const outlook = opening([earnings, { kind: 'dividend', time: open, value: 0.5 }], close);
    const { quotes, events, status } = quote(outlook, asked);
    expect([events, status]).toEqual([[], 'live']);
    expect(quotes[0].price).toBeCloseTo(quotes[1].price, 8);
    expect(quotes[0].price).toBeLessThan(0.5 * quote({ ...outlook, tick: undefined }, asked).quotes[0].price);
  });

  test('ticks wait for the first bar after a split, and none counts before the open', () => {
    expect(opening([{ kind: 'split', time: open, value: 1.005 }], close).tick).toBeUndefined();
    expect(pipeline(history)({ ticks: [{ time: open - 1, price: close }] }).tick).toBeUndefined();
  });
});

test('an expiry between bars settles at the last tick before it', { tags: 'slow' }, () => {
  const calendar = createCalendar('crypto');
  const bars = demo('2025-03-08T00:00Z', '2025-03-11T07:55Z', calendar);
  const { close } = bars.at(-1);
  const ticks = [tick('07:59:59', close * 1.001), tick('08:00:01', close * 1.002)];
  const asked = { expiries: ['2025-03-11T08:00Z'], strikes: [close], rights: ['call'] };
  const { quotes } = quote(pipeline(bars, { calendar })({ ticks }), asked);
  expect(quotes[0].price).toBeCloseTo(close * 0.001, 8);
});

test('over a real session, a tick just before each close is within 2% of the refit, at the median', async (context) => {
  const { bars } = await readBars(needData(context, 'history/SPY_5m.csv'), { calendar: nyse });
  const { open, close } = nyse.sessionOn('2022-06-14');
  const between = (from, to) => bars.filter(({ time }) => time >= from && time < to);
  const feed = pipeline(between(at('2022-05-01T00:00Z'), open), { settings: { paths: 1000, episodes: 5 } });
  const misses = between(open, close).map((bar) => {
    const asked = { expiries: ['2022-06-15'], strikes: [bar.close], rights: ['call'] };
    const ticked = quote(feed({ ticks: [{ time: bar.time + BAR_MS - 1, price: bar.close }] }), asked);
    expect(ticked.spot).toBe(bar.close);
    return Math.abs(ticked.quotes[0].price / quote(feed(bar), asked).quotes[0].price - 1);
  });
  expect(misses.sort((a, b) => a - b)[misses.length >> 1]).toBeLessThan(0.02);
});
