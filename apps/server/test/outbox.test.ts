import { expect, test } from 'vitest';
import { Receiver } from 'ws';
import { Outbox } from '../src/gateway/outbox.js';
import { rateLimit } from '../src/rate-limit.js';
import { Metrics } from '../src/telemetry.js';

const payload = (value) => Buffer.from(JSON.stringify({ value }));

/** An outbox whose frames are read by ws's own parser. */
function openOutbox() {
  const sent = [];
  const socket = { OPEN: 1, readyState: 1, bufferedAmount: 0 };
  const wire = new Receiver().on('message', (data, isBinary) => sent.push(isBinary || JSON.parse(data)));
  return { outbox: new Outbox(socket, wire, new Metrics()), socket, sent };
}

test.for([125, 126, 65_535, 65_536, 3_000_000])('frames a message of %i bytes', async (bytes) => {
  const { outbox, sent } = openOutbox();
  const empty = { type: 'quotes', id: 'é', value: '' };
  const value = 'x'.repeat(bytes - Buffer.byteLength(JSON.stringify(empty)));
  outbox.deliver('é', 'quotes', payload(value));
  await expect.poll(() => sent).toEqual([{ ...empty, value }]);
});

test('a slow reader gets only the newest message of each subscription, once it catches up', async () => {
  const { outbox, socket, sent } = openOutbox();
  outbox.deliver('a"', 'quotes', payload(1));

  socket.bufferedAmount = 1e6;
  for (const value of [2, 3, 4]) {
    for (const id of ['a"', 'b', 'gone']) outbox.deliver(id, 'quotes', payload(value));
  }
  outbox.discard('gone');
  socket.bufferedAmount = 0;

  await expect
    .poll(() => sent)
    .toEqual([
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
