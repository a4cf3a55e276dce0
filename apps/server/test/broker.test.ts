import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect as dial, createServer } from 'node:net';
import { join } from 'node:path';
import { LocalBroker, needProgram, scratchFolder, syntheticBars, until } from '@bellwether/testing';
import { jetstreamManager } from '@nats-io/jetstream';
import { connect } from '@nats-io/transport-node';
import { expect, test } from 'vitest';
import { BarStream } from '../src/cluster/bar-stream.js';
import { pack } from '../src/cluster/codec.js';
import { BAR_STREAM, BAR_SUBJECTS } from '../src/cluster/names.js';

const listing = { symbol: 'XYZ', feed: 'push', market: 'nyse', closures: [] };
const bars = syntheticBars('XYZ', 60);

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server.address().port;
}

async function managerAt(context, servers) {
  const connection = await connect({ servers, ignoreClusterUpdates: true });
  context.onTestFinished(() => connection.close());
  return jetstreamManager(connection, { checkAPI: false, timeout: 2000 });
}

async function threeBrokers(context) {
  const placeholder = createServer();
  const seed = `nats://127.0.0.1:${await listen(placeholder)}`;
  await once(placeholder.close(), 'close');
  return Promise.all(
    [seed, 'nats://127.0.0.1:-1', 'nats://127.0.0.1:-1'].map((address, index) => {
      const args = ['--name', `b${index}`, '--cluster_name', 'three', '--cluster', address, '--routes', seed];
      return new LocalBroker(context, needProgram(context, 'nats-server'), args).start();
    }),
  );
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
  const managers = await Promise.all(
    (await threeBrokers(context)).map(async (broker) =>
      managerAt(context, await withLaterCodes(context, broker, seen)),
    ),
  );
  const replicated = { name: BAR_STREAM, subjects: [BAR_SUBJECTS], allow_rollup_hdrs: true, num_replicas: 3 };
  await until('the brokers to elect a leader', () =>
    managers[0].streams.add(replicated).catch(() => undefined),
  );

  const streams = await Promise.all(managers.map((manager) => BarStream.open(manager)));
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
    return (await BarStream.open(await managerAt(context, broker.url))).append(listing, {
      kind: 'bars',
      bars,
    });
  }
  const payload = pack({ previous: 0, depth: 1, newest: bars.slice(-3), bars });
  const { code, message } = await appendUnder(payload.length + 10).catch((error) => error);
  expect(code).toBe('storage_failed');
  expect(await appendUnder(/max_payload must be above (\d+)/.exec(message)[1])).toBe(bars.length);
});
