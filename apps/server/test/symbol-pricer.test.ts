import { calendar, syntheticBars } from '@bellwether/testing';
import { defer, delay, finalize, map, of, timer } from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import { expect, test } from 'vitest';
import { concatBacklog } from '../src/backlog.js';
import { SymbolPricer } from '../src/pricing/symbol-pricer.js';
import { createTelemetry } from '../src/telemetry.js';
import { Interrupted } from '../src/threads/thread.js';

const inVirtualTime = (run) =>
  new TestScheduler((actual, expected) => expect(actual).toEqual(expected)).run(run);

test.each([
  ['a short queue goes one at a time', 'abc-------|', '---a--b--c|'],
  ['a long one goes at once, and completion waits for it', 'abcd|', '---a--(x|)'],
  ['an empty stream ends', '-|', '-|'],
  ['a failure does not wait', 'ab#', '--#'],
])('%s', (_, items, results) => {
  inVirtualTime(({ cold, expectObservable }) => {
    const worked = cold(items).pipe(concatBacklog(2, (batch) => timer(3).pipe(map(() => batch.join('')))));
    expectObservable(worked).toBe(results, { a: 'a', b: 'b', c: 'c', x: 'bcd' });
  });
});

const bars = syntheticBars('XYZ', 4);
const listing = { symbol: 'XYZ', feed: 'push', market: calendar.market, closures: [] };
const telemetry = createTelemetry('silent');

/**
 * Plays timed actions on a symbol whose fast worker takes 10 ms an answer, and its slow ones 100. An answer is the number
 * of bars held, then the newest tick's price if asked for, then the number of snapshots.
 */
function play(actions, { faultAt = () => undefined, feed = 'push' } = {}) {
  const log = [];
  inVirtualTime(({ cold }) => {
    const now = () => cold('').scheduler.now();
    const note = (what) => log.push(`${now()} ${what}`);
    const worker = (answerMs) => (use) =>
      defer(() => {
        const held = { bars: [], ticks: [], marketQuotes: [] };
        note('open');
        const take = (inputs) => Object.entries(held).map(([kind, all]) => all.push(...inputs[kind]));
        const describe = ({ ticks }) =>
          [held.bars.length, ticks && held.ticks.at(-1)?.price, held.marketQuotes.length]
            .filter(Boolean)
            .join(' ');
        const finish = (json) => {
          const fault = faultAt(now());
          if (fault) throw fault;
          return { value: { json } };
        };
        return use({
          idle: of(0),
          feed: (inputs) => defer(() => (take(inputs), of({ diagnostics: [] }))),
          answer: (query) => defer(() => of(describe(query)).pipe(delay(answerMs), map(finish))),
        }).pipe(finalize(() => note('close')));
      });
    const priced = new SymbolPricer(
      { ...listing, feed },
      [10, 100, 100].map(worker),
      { impact: 0 },
      telemetry,
    );
    const watch = (until, ticks) =>
      priced
        .watch({ topic: 'model', until, ticks })
        .subscribe((update) => note(`${until}: ${update.code ?? update.json}`));
    watch('a');
    priced.take({ kind: 'window', bars: bars.slice(0, 1) });
    for (const [time, act] of Object.entries(actions)) timer(+time).subscribe(() => act(priced, watch));
  });
  return log;
}

const close = (priced) => priced.close();
const bar = (index) => (priced) => priced.take({ kind: 'bars', bars: [bars[index]] });

test('each bar is priced in turn, and a new demand alone reprices nobody else', () => {
  expect(play({ 1: bar(1), 2: bar(2), 50: (_, watch) => watch('b'), 99: close })).toEqual([
    '0 open',
    '10 a: 1',
    '20 a: 2',
    '30 a: 3',
    '60 b: 3',
    '99 close',
  ]);
});

test('every watcher hears of a bar before any hears of the next', () => {
  expect(play({ 15: (_, watch) => watch('b'), 30: bar(1), 31: bar(2), 99: close }).slice(3, -1)).toEqual([
    '40 a: 2',
    '40 b: 2',
    '50 a: 3',
    '50 b: 3',
  ]);
});

test('a new watcher gets no answer from before it joined', () => {
  const log = play({ 1: bar(1), 2: bar(2), 3: (_, watch) => watch('b'), 99: close });
  expect(log.filter((line) => line.includes('b:'))).toEqual(['30 b: 3']);
});

test('a reset drops the work in hand, and so does closing', () => {
  const reset = (priced) => priced.take({ kind: 'window', bars: bars.slice(0, 3) });
  expect(play({ 5: reset, 20: bar(3), 25: close })).toEqual([
    '0 open',
    '5 close',
    '5 open',
    '15 a: 3',
    '25 close',
  ]);
});

test('a fault is told, and retried ever more slowly, from all the bars', () => {
  const faultAt = (now) => now > 15 && now < 500 && new Error('broken');
  expect(
    play({ 20: bar(1), 100: (_, watch) => watch('b'), 999: close }, { faultAt }).filter(
      (line) => !/close/.test(line),
    ),
  ).toEqual([
    '0 open',
    '10 a: 1',
    '30 a: pricing_failed',
    '100 b: pricing_failed',
    '280 open',
    '290 a: pricing_failed',
    '290 b: pricing_failed',
    '790 open',
    '800 a: 2',
    '800 b: 2',
  ]);
});

test('a new bar does not wait for the retry, whether it came before the fault or after', () => {
  const faultAt = (now) => now === 10 && new Error('broken');
  expect(play({ 5: bar(1) }, { faultAt }).at(-1)).toBe('20 a: 2');
  expect(play({ 50: bar(1) }, { faultAt }).at(-1)).toBe('60 a: 2');
});

test('a worker that another symbol brought down is no fault', () => {
  const faultAt = (now) => now === 10 && new Interrupted();
  expect(play({}, { faultAt })).toEqual(['0 open', '10 close', '10 open', '20 a: 1']);
});

const tick = (price) => (priced) => priced.take({ kind: 'ticks', ticks: [{ time: 0, price }] });
const followTicks = (_, watch) => watch('t', true);
const heardBy = (name, log) => log.filter((line) => line.includes(` ${name}:`));

test('a tick reaches only those who follow ticks, and one that moves nothing reaches nobody', () => {
  expect(play({ 15: tick(7), 20: followTicks, 50: tick(8), 70: tick(8) }).slice(1)).toEqual([
    '10 a: 1',
    '30 t: 1 7',
    '60 t: 1 8',
  ]);
});

test('a flood of ticks gives the newest at a bounded rate, and delays no bar', () => {
  const flood = Object.fromEntries(Array.from({ length: 2000 }, (_, index) => [100 + index, tick(index)]));
  const log = play({ 20: followTicks, ...flood, 1505: bar(1) });
  expect(heardBy('t', log).length).toBeLessThan(35);
  expect(heardBy('t', log).at(-1)).toMatch(/^2[12]\d\d t: 2 1999$/);
  expect(heardBy('a', log)).toEqual(['10 a: 1', '1515 a: 2']);
});

test('a rebuilt pipeline gets the ticks again', () => {
  const faultAt = (now) => now === 70 && new Interrupted();
  expect(play({ 20: followTicks, 40: tick(7), 60: bar(1) }, { faultAt }).at(-1)).toBe('80 t: 2 7');
});

test('a costly query has a pipeline of its own, which holds up no other', () => {
  const log = play({ 15: (_, watch) => watch('2026-01-16'), 20: bar(1) });
  expect(log.slice(2)).toEqual(['15 open', '30 a: 2', '115 2026-01-16: 1', '215 2026-01-16: 2']);
});

test.each([
  ['a live market, once no bar is missing before it', 'push', ['10 a: 1', '30 a: 1 1', '50 a: 2 2']],
  ['a played market, once the bars reach it', 'replay', ['10 a: 1', '50 a: 2 2']],
])('a snapshot is used in %s', (_, feed, expected) => {
  const snapshot = (minutes) => ({
    time: bars[1].time + minutes * 60_000,
    quotes: [{ expiry: Infinity, strike: minutes, right: 'call', bid: 1, ask: 2 }],
  });
  const quote = (priced) => priced.take({ kind: 'snapshots', snapshots: [2, 5, 10].map(snapshot) });
  expect(heardBy('a', play({ 20: quote, 40: bar(1) }, { feed }))).toEqual(expected);
});
