import { Subject } from 'rxjs';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { isRecent, readHead } from '../src/cluster/leader.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const heard = (seconds, current = true) => ({ active: seconds * 1e9, current });

test.for([
  ['a lone broker', undefined, 1],
  ['a leader with both followers', { leader: 'a', replicas: [heard(0.1), heard(0.9)] }, 3],
  ['one whose follower is catching up', { leader: 'a', replicas: [heard(0.1), heard(0.1, false)] }, 2],
  ['one that has lost a follower', { leader: 'a', replicas: [heard(0.1), heard(30)] }, 2],
  ['one that is cut off', { leader: 'a', replicas: [heard(2.1), heard(2.1)] }, undefined],
  ['one that has never heard the others', { leader: 'a', replicas: [heard(0), heard(0)] }, undefined],
  ['a broker that knows of no leader', { replicas: [heard(0.1), heard(0.1)] }, undefined],
])('the copies that %s vouches for', async ([, cluster, copies]) => {
  const manager = { streams: { info: async () => ({ cluster, state: { last_seq: 7 } }) } };
  expect((await readHead(manager, 'bars'))?.copies).toBe(copies);
});

test('trust ends within 3 s of the last question that was answered, and a late answer renews none', () => {
  const heads = new Subject();
  const seen = [];
  isRecent(heads).subscribe((each) => seen.push(each));
  const askedAt = performance.now();
  heads.next({ askedAt });
  vi.advanceTimersByTime(2600);
  heads.next({ askedAt: askedAt + 50 });
  expect(seen).toEqual([true]);
  vi.advanceTimersByTime(300);
  expect(seen).toEqual([true, false]);
  heads.next({ askedAt: performance.now() });
  expect(seen).toEqual([true, false, true]);
});
