import { ProtocolError } from '@bellwether/protocol';
import { of, Subject } from 'rxjs';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { honestStatus } from '../src/status.js';

const MINUTE = 60_000;
const at = (time) => Date.parse(`2026-03-10T${time}:00-04:00`);
/** The symbol tries to pass for the status field. */
const answer = (time, status = 'live') => ({
  time: at(time),
  json: JSON.stringify({ symbol: '"status":"live"', status }),
});

const standing = ({ status, feedState }) => (feedState ? `${status}, feed ${feedState}` : status);

function follow(feed, more) {
  const updates = new Subject();
  const seen = [];
  const subscription = updates
    .pipe(honestStatus({ symbol: 'XYZ', feed, market: 'nyse', closures: [], ...more }, Date.now))
    .subscribe((update) => seen.push(update.code ?? standing(JSON.parse(update.json))));
  return { updates, seen, subscription };
}

beforeEach(() => void vi.useFakeTimers({ now: at('15:30') }));
afterEach(() => void vi.useRealTimers());

test("a provider's chain turns stale, live and closed by the wall clock, and is repeated only then", () => {
  const { updates, seen, subscription } = follow('alpaca');
  updates.next(answer('15:30'));
  vi.advanceTimersByTime(5 * MINUTE);
  expect(seen).toEqual(['live']);
  vi.advanceTimersByTime(5 * MINUTE);
  updates.next(answer('15:40'));
  vi.advanceTimersByTime(60 * MINUTE);
  expect(seen).toEqual(['live', 'stale, feed stale', 'live', 'stale, feed stale', 'closed, feed stale']);

  subscription.unsubscribe();
  expect(vi.getTimerCount()).toBe(0);
});

test('posted bars keep their own clock, and a warming chain stays so', () => {
  const posted = follow('push');
  const warming = follow('alpaca');
  posted.updates.next(answer('15:15'));
  warming.updates.next(answer('10:00', 'warming'));
  vi.advanceTimersByTime(10 * MINUTE);
  expect([posted.seen, warming.seen]).toEqual([['live'], ['warming']]);
});

test.for(['push', 'alpaca'])('a fault on the %s feed marks the newest chain stale, once', (feed) => {
  const { updates, seen } = follow(feed);
  const fault = () => new ProtocolError('unavailable', '');
  for (const update of [fault(), answer('15:30'), fault(), fault(), answer('15:30')]) updates.next(update);
  expect(seen).toEqual(['unavailable', 'live', 'stale', 'unavailable', 'unavailable', 'live']);
});

test('a feed that reached the close is not stale until it misses the next open', () => {
  const { updates, seen } = follow('alpaca');
  vi.setSystemTime(at('16:00'));
  updates.next(answer('16:00', 'closed'));
  vi.setSystemTime(at('09:35') + 24 * 60 * MINUTE);
  vi.advanceTimersByTime(MINUTE / 2);
  expect(seen).toEqual(['closed']);
  vi.advanceTimersByTime(MINUTE);
  expect(seen).toEqual(['closed', 'stale, feed stale']);
});

test('posts that stop are a stale feed half an hour on, unless they are history', () => {
  const stopped = follow('push');
  const history = follow('push');
  stopped.updates.next(answer('15:00'));
  history.updates.next({ ...answer('15:00'), time: at('15:00') - 14 * 24 * 60 * MINUTE });
  vi.advanceTimersByTime(6 * MINUTE);
  expect([stopped.seen, history.seen]).toEqual([['live', 'live, feed stale'], ['live']]);
});

test("a replay has ended at its last bar, and so has a book's underlying", () => {
  const { updates, seen } = follow('replay', { endsAt: at('10:05') });
  updates.next(answer('10:00'));
  updates.next(answer('10:05'));
  expect(seen).toEqual(['live', 'live, feed ended']);

  const book = { time: at('10:05'), json: JSON.stringify({ underlyings: [{ status: 'live' }] }) };
  let sent;
  of(book)
    .pipe(honestStatus({ feed: 'replay', market: 'nyse', closures: [], endsAt: book.time }, Date.now))
    .subscribe(({ json }) => (sent = JSON.parse(json)));
  expect(sent).toEqual({ underlyings: [{ status: 'live', feedState: 'ended' }] });
});
