import { calendar } from '@bellwether/testing';
import { parseEvent } from '@bellwether/readers';
import { expect, test } from 'vitest';
import { inForce } from '../src/events/layers.js';
import { Ledger } from '../src/events/ledger.js';

const event = (kind, time, value, more) => ({
  ...parseEvent({ symbol: 'XYZ', kind, time, value }, calendar),
  ...more,
});
const dividend = (date, value, more) => event('dividend', date, value, more);
const projected = { projected: true };
const result = (layers) =>
  inForce({ feed: [], file: [], post: [], ...layers }, () => calendar).map(
    ({ source, value }) => `${source} ${value}`,
  );

test('a post wins over the file, and the file over the feed', () => {
  const march = '2025-03-12';
  const june = '2025-06-12';
  const december = '2025-12-12';
  expect(
    result({
      feed: [dividend(december, 1), dividend(june, 1), dividend(march, 1)],
      file: [dividend(june, 2), dividend(march, 2)],
      post: [dividend(march, 3)],
    }),
  ).toEqual(['feed 1', 'file 2', 'post 3']);
});

test('earnings given as "amc" and then by the minute are one report', () => {
  const file = [event('earnings', '2025-01-29 amc', 0.04)];
  const post = [event('earnings', '2025-01-29T16:05', 0.05)];
  expect(result({ file, post })).toEqual(['post 0.05']);
});

test("a user's dividend takes the place of the projection nearest to it, and of no other", () => {
  const feed = ['2025-03-05', '2025-03-12', '2025-06-12'].map((date, index) =>
    dividend(date, index + 1, projected),
  );
  expect(result({ feed, post: [dividend('2025-03-14', 9)] })).toEqual(['feed 1', 'feed 3', 'post 9']);
  expect(result({ feed, post: [dividend('2025-05-01', 9)] })).toHaveLength(4);
});

test('a withdrawal hides an event until it is corrected or declared', () => {
  const post = [
    dividend('2025-03-12', 1, { ...projected, withdrawn: true }),
    dividend('2025-06-12', 26, { withdrawn: true }),
  ];
  const feed = [dividend('2025-03-12', 1, projected)];
  expect(result({ post, feed, file: [dividend('2025-06-12', 26)] })).toEqual([]);
  expect(result({ post, feed: [dividend('2025-03-12', 1)], file: [dividend('2025-06-12', 0.26)] })).toEqual([
    'feed 1',
    'file 0.26',
  ]);
});

test('a symbol hears of its own events and of those for every symbol, and only when they change', () => {
  const ledger = new Ledger();
  const heard = [];
  const own = dividend('2025-03-12', 1);
  const everyones = parseEvent({ kind: 'cpi', time: '2025-03-11' }, calendar);
  ledger
    .watch({ symbol: 'XYZ', feed: 'push', market: 'nyse', closures: [] })
    .subscribe((events) => heard.push(events));
  ledger.set('post', [own]);
  ledger.set('post', [own, { ...own, symbol: 'ABC' }]);
  ledger.set('file:', [everyones]);
  ledger.set('post', []);
  expect(heard).toEqual([[], [own], [everyones, own], [everyones]]);
});

test('a symbol gets its events in the order of their posts, whatever their dates and scopes', () => {
  const ledger = new Ledger();
  const everyones = parseEvent({ kind: 'earnings', time: '2025-03-13 amc' }, calendar);
  const posts = [event('earnings', '2025-03-14 amc'), everyones, event('earnings', '2025-03-12 amc')];
  const filed = event('earnings', '2025-03-17 amc');
  ledger.set('post', posts);
  ledger.set('file:XYZ', [filed]);
  let heard;
  ledger
    .watch({ symbol: 'XYZ', feed: 'push', market: 'nyse', closures: [] })
    .subscribe((events) => (heard = events));
  expect(heard).toEqual([filed, ...posts]);
});
