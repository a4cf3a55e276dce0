import { expect, test } from 'vitest';
import { Outbox } from '../src/gateway/outbox.js';
import { rateLimit } from '../src/gateway/rate-limit.js';
import { Metrics } from '../src/telemetry.js';

const payload = (value) => Buffer.from(JSON.stringify({ value }));

test('a slow reader gets only the newest message of each subscription, once it catches up', () => {
  const [sent, written] = [[], []];
  const socket = {
    OPEN: 1,
    readyState: 1,
    bufferedAmount: 0,
    send(data, _options, done) {
      sent.push(JSON.parse(data));
      written.push(done);
    },
  };
  const outbox = new Outbox(socket, new Metrics());
  outbox.deliver('a"', 'quotes', payload(1));

  socket.bufferedAmount = 1e6;
  for (const value of [2, 3, 4])
    for (const id of ['a"', 'b', 'gone']) outbox.deliver(id, 'quotes', payload(value));
  outbox.discard('gone');
  expect(sent).toHaveLength(1);

  socket.bufferedAmount = 0;
  written[0]();
  expect(sent).toEqual([
    { type: 'quotes', id: 'a"', value: 1 },
    { type: 'quotes', id: 'a"', value: 4 },
    { type: 'quotes', id: 'b', value: 4 },
  ]);
});

test('the rate limit allows a burst, then its rate, and saves up no more than one burst', () => {
  let now = 0;
  const take = rateLimit(10, 5, () => now);
  const allowed = () => Array.from({ length: 20 }, take).filter(Boolean).length;
  expect(allowed()).toBe(5);
  now += 300;
  expect(allowed()).toBe(3);
  now += 60_000;
  expect(allowed()).toBe(5);
});
