import { once } from 'node:events';
import { openSocket, until } from '@bellwether/testing';
import { expect, test, vi } from 'vitest';
import { Access } from '../src/gateway/access.js';
import { Listener } from '../src/gateway/listener.js';
import { Stream } from '../src/gateway/stream.js';
import { createTelemetry } from '../src/telemetry.js';

test('a client that answers no ping is dropped at the next, which frees its place', async (context) => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  context.onTestFinished(() => void vi.useRealTimers());
  const telemetry = createTelemetry('silent');
  const access = new Access({ host: '127.0.0.1', allowedOrigins: [] }, false);
  const stream = new Stream(undefined, access, { maxConnections: 2, heartbeatMs: 30_000 }, telemetry);
  const listener = new Listener([], stream, access, telemetry);
  const url = await listener.listen('127.0.0.1', 0, 10);
  context.onTestFinished(() => listener.close());

  const alive = await openSocket(context, url);
  const dead = await openSocket(context, url, { autoPong: false });
  await expect(openSocket(context, url)).rejects.toThrow('503');
  const dropped = once(dead, 'close');

  for (let beat = 0; beat < 3; beat++) {
    vi.advanceTimersByTime(30_000);
    await once(alive, 'ping');
    // A pong that answers nothing does not count.
    dead.pong();
    // The reply to a later message shows that the server has read the pong.
    alive.send('{"type":"ping"}');
    await once(alive, 'message');
  }
  await dropped;
  await until('a free place', () => openSocket(context, url).catch(() => undefined));
  expect(alive.readyState).toBe(alive.OPEN);
});
