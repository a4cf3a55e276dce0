import { ProtocolError } from '@bellwether/protocol';
import { Subject } from 'rxjs';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { honestStatus } from '../src/status.js';

const MINUTE = 60_000;
const at = (time) => Date.parse(`2026-03-10T${time}:00-04:00`);
/** The symbol tries to pass for the status field. */
const answer = (time, status = 'live') => ({
  time: at(time),
  json: JSON.stringify({ symbol: '"status":"live"', status }),
});

function follow(feed) {
  const updates = new Subject();
  const seen = [];
  const subscription = updates
    .pipe(honestStatus({ symbol: 'XYZ', feed, market: 'nyse', closures: [] }, Date.now))
    .subscribe((update) => seen.push(update.code ?? JSON.parse(update.json).status));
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
  expect(seen).toEqual(['live', 'stale', 'live', 'stale', 'closed']);

  subscription.unsubscribe();
  expect(vi.getTimerCount()).toBe(0);
});

test('posted bars keep their own clock, and a warming chain stays so', () => {
  const posted = follow('push');
  const warming = follow('alpaca');
  posted.updates.next(answer('10:00'));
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
