import { calendar, syntheticBars } from '@bellwether/load';
import { defer, finalize, map, of, timer } from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import { expect, test } from 'vitest';
import { concatBacklog } from '../src/pricing/backlog.js';
import { Book } from '../src/pricing/book.js';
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

/** Plays timed actions on a book whose worker takes 10 ms an answer, and answers with the number of bars that it holds. */
function play(actions, { faultAt = () => undefined } = {}) {
  const log = [];
  inVirtualTime(({ cold }) => {
    const note = (what) => log.push(`${cold('').scheduler.now()} ${what}`);
    const withPipeline = (use) =>
      defer(() => {
        let held = 0;
        note('open');
        const feed = (inputs) => defer(() => ((held += inputs.bars.length), of([])));
        const answer = () =>
          defer(() => {
            const json = `${held}`;
            return timer(10).pipe(
              map(() => {
                const fault = faultAt(cold('').scheduler.now());
                if (fault) throw fault;
                return { json };
              }),
            );
          });
        return use({ feed, answer }).pipe(finalize(() => note('close')));
      });
    const book = new Book(listing, withPipeline, telemetry);
    const watch = (until) =>
      book
        .watch({ topic: 'model', until })
        .subscribe((update) => note(`${until}: ${update.code ?? update.json}`));
    watch('a');
    book.reset(bars.slice(0, 1));
    for (const [time, act] of Object.entries(actions)) timer(+time).subscribe(() => act(book, watch));
  });
  return log;
}

const close = (book) => book.close();
const bar = (index) => (book) => book.inform({ bars: [bars[index]] });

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
  const reset = (book) => book.reset(bars.slice(0, 3));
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
