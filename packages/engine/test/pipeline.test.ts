import { firstValueFrom, map, of } from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import { expect, test } from 'vitest';
import {
  observe,
  priceBars,
  quoteChain,
  toDecisions,
  toEpisodes,
  toOutlooks,
  toQuotes,
} from '../src/index.js';
import { LIGHT, demo, modelOf, nyse } from './markets.js';

const bars = demo('2025-03-07T00:00Z', '2025-03-10T14:30Z');
const values = { h: bars.slice(0, -2), a: bars.at(-2), b: bars.at(-1), x: { ...bars[0], low: -1 } };
const options = { symbol: 'TEST', calendar: nyse, settings: LIGHT };
const request = { expiries: ['2025-03-10'] };
const chainOf = (known) => quoteChain(modelOf(known), request);
const inVirtualTime = (run) =>
  new TestScheduler((actual, expected) => expect(actual).toEqual(expected)).run(run);

test('history is priced once, then every bar, as a batch would be; a repeat is silent', () => {
  inVirtualTime(({ cold, expectObservable }) => {
    expectObservable(cold('h-a-a-b|', values).pipe(priceBars(options, request))).toBe('h-a---b|', {
      h: chainOf(values.h),
      a: chainOf(bars.slice(0, -1)),
      b: chainOf(bars),
    });
  });
});

test('a late bar refreshes the chain without turning its time back', () => {
  inVirtualTime(({ cold, expectObservable }) => {
    const times = cold('hba|', values).pipe(
      priceBars(options, request),
      map(({ time }) => time),
    );
    expectObservable(times).toBe('hbb|', { h: '2025-03-10T14:20:00Z', b: '2025-03-10T14:30:00Z' });
  });
});

test('empty, failing and abandoned streams pass through', () => {
  inVirtualTime(({ cold, expectObservable, expectSubscriptions }) => {
    const statuses = (source) =>
      source.pipe(
        priceBars(options, request),
        map(({ status }) => status),
      );
    expectObservable(statuses(cold('--|'))).toBe('--|');
    expectObservable(statuses(cold('a-#', values))).toBe('w-#', { w: 'warming' });
    expectObservable(statuses(cold('a-x', values))).toBe(
      'w-#',
      { w: 'warming' },
      expect.objectContaining({ name: 'InputError' }),
    );
    const source = cold('h-a-b', values);
    expectObservable(statuses(source), '^!').toBe('l', { l: 'live' });
    expectSubscriptions(source.subscriptions).toBe('^!');
  });
});

test('each subscriber has its own state', () => {
  inVirtualTime(({ cold, expectObservable }) => {
    const days = cold('a-h|', values).pipe(
      toDecisions(nyse),
      toEpisodes(options),
      map(({ history }) => history.days.length),
    );
    expectObservable(days).toBe('a-b|', { a: 1, b: 2 });
    expectObservable(days, '----^').toBe('----a-b|', { a: 1, b: 2 });
  });
});

test('quotes are made on the scenarios that they are handed', async () => {
  const [own, other] = await Promise.all(
    [1, 2].map((seed) =>
      firstValueFrom(of(bars).pipe(toOutlooks({ ...options, settings: { ...LIGHT, seed } }))),
    ),
  );
  const quote = (outlook) => firstValueFrom(of(outlook).pipe(toQuotes(request)));
  const { quotes } = await quote(other);
  expect((await quote({ model: own.model, scenarios: other.scenarios })).quotes).toEqual(quotes);
  expect((await quote(own)).quotes).not.toEqual(quotes);
});

test.each([{ rate: 0.3 }, { seed: 7 }, { episodes: 1 }])(
  'a model changed to %o is as a fresh one',
  (change) => {
    const longer = demo('2025-03-05T00:00Z', '2025-03-10T14:30Z');
    const model = modelOf(longer.slice(0, -1));
    const before = quoteChain(model);
    const settings = { ...LIGHT, ...change };
    const copy = { ...model, settings: { ...model.settings, ...change } };

    expect(quoteChain(copy)).toEqual(quoteChain(modelOf(longer.slice(0, -1), settings)));
    expect(quoteChain(observe(copy, longer.slice(-1)))).toEqual(quoteChain(modelOf(longer, settings)));
    expect(quoteChain(model)).toEqual(before);
    Object.assign(model.settings, change);
    expect(quoteChain(model)).toEqual(quoteChain(copy));
  },
);
