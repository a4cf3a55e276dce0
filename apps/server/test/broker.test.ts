import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect as dial, createServer } from 'node:net';
import { join } from 'node:path';
import { LocalBroker, needProgram, scratchFolder, startBrokers, syntheticBars } from '@bellwether/testing';
import { jetstreamManager } from '@nats-io/jetstream';
import { expect, test } from 'vitest';
import { BarStream } from '../src/cluster/bar-stream.js';
import { Broker } from '../src/cluster/broker.js';
import { pack } from '../src/cluster/codec.js';
import { Streams } from '../src/cluster/streams.js';
import { createTelemetry } from '../src/telemetry.js';

const listing = { symbol: 'XYZ', feed: 'push', market: 'nyse', closures: [] };
const bars = syntheticBars('XYZ', 60);

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server.address().port;
}

async function barStreamAt(context, url, replicas) {
  const telemetry = createTelemetry('silent');
  const broker = await Broker.connect({ urls: [url] }, telemetry.log);
  const manager = await jetstreamManager(broker.connection, { checkAPI: false });
  const streams = new Streams(broker, manager, replicas, telemetry);
  context.onTestFinished(() => streams.close());
  return BarStream.open(streams);
}

/** nats-server 2.9 has only 10071 for a conflict. This stands before a broker, and makes every other one 10164. */
async function withLaterCodes(context, broker, seen) {
  const recode = (code) => (seen.conflicts++ % 2 === 0 ? '"err_code":10164' : code);
  const proxy = createServer((client) => {
    const upstream = dial(Number(new URL(broker.url).port), '127.0.0.1');
    client.on('error', () => upstream.destroy()).pipe(upstream);
    upstream
      .on('error', () => client.destroy())
      .on('data', (data) =>
        client.write(data.toString('latin1').replace(/"err_code":10071/g, recode), 'latin1'),
      );
  });
  context.onTestFinished(() => void proxy.close());
  return `127.0.0.1:${await listen(proxy)}`;
}

test('writers on three brokers retry both codes of conflict, and lose no bar', async (context) => {
  const seen = { conflicts: 0 };
  const brokers = await startBrokers(context, needProgram(context, 'nats-server'));
  const streams = await Promise.all(
    brokers.map(async ({ broker }) => barStreamAt(context, await withLaterCodes(context, broker, seen), 3)),
  );
  for (let index = 0; index < bars.length; index += 3) {
    await Promise.all(
      streams.map((stream, writer) => stream.append(listing, { kind: 'bars', bars: [bars[index + writer]] })),
    );
  }
  expect(seen.conflicts).toBeGreaterThan(1);
  expect((await streams[0].load('XYZ')).bars).toEqual(bars);
});

test('a message that only its headers take over max_payload gets the cure, which works', async (context) => {
  async function appendUnder(maxPayload) {
    const config = join(scratchFolder(context), 'nats.conf');
    writeFileSync(config, `max_payload: ${maxPayload}`);
    const broker = await new LocalBroker(context, needProgram(context, 'nats-server'), [
      '-c',
      config,
    ]).start();
    return (await barStreamAt(context, broker.url)).append(listing, {
      kind: 'bars',
      bars,
    });
  }
  const payload = pack({ previous: 0, depth: 1, newest: bars.slice(-3), bars });
  const { code, message } = await appendUnder(payload.length + 10).catch((error) => error);
  expect(code).toBe('storage_failed');
  expect(await appendUnder(/max_payload must be above (\d+)/.exec(message)[1])).toBe(bars.length);
});
