import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BAR_MS } from '@bellwether/market';
import {
  endOf,
  LocalBroker,
  needProgram,
  Peer,
  scratchFolder,
  SMALL_MODEL,
  spawnServer,
  startBrokers,
  startServer,
  syntheticBars,
  until,
} from '@bellwether/testing';
import { jetstreamManager } from '@nats-io/jetstream';
import { connect } from '@nats-io/transport-node';
import { expect, test } from 'vitest';
import { expectedChain } from './support.js';

const bars = syntheticBars('XYZ', 170);
const PUSH = ['--feed', 'push', ...SMALL_MODEL];

const shows = (server, name, value) =>
  until(`${name} to be ${value}`, async () => (await server.metrics())[`bellwether_${name}`] === value);
const readiness = (server, status) =>
  until(`/readyz to be ${status}`, async () => (await server.request('/readyz')).status === status);

test('a lone broker that hangs or dies makes all stale, and all goes on at its return', async (context) => {
  const broker = await new LocalBroker(context, needProgram(context, 'nats-server')).start();
  const server = await startServer(context, ['--nats', broker.url, ...PUSH]);
  await server.post('XYZ', bars.slice(0, 160));
  const peer = await Peer.open(context, server.url);
  await peer.subscribe('a', { symbol: 'XYZ' });

  const faults = [
    [() => broker.signal('SIGSTOP'), () => broker.signal('SIGCONT')],
    [() => broker.kill(), () => broker.start()],
  ];
  for (const [index, [harm, mend]] of faults.entries()) {
    await harm();
    await until('a stale chain', () => peer.chains('a').at(-1).status === 'stale');
    await readiness(server, 503);
    expect(await server.metrics()).toMatchObject({
      'bellwether_symbols{status="stale"}': 1,
      bellwether_store_failing: 1,
    });
    expect((await server.tryPost('XYZ', [bars[160 + index]])).body.code).toBe('unavailable');
    await mend();
    await readiness(server, 200);
    await server.post('XYZ', [bars[160 + index]]);
    await peer.chainAfter('a', bars[160 + index]);
  }
  expect(await server.quotes('XYZ')).toEqual(expectedChain('XYZ', bars.slice(0, 162)));

  const replicated = spawnServer(context, [
    '--nats',
    broker.url,
    '--role',
    'gateway',
    '--nats-replicas',
    '3',
  ]);
  expect(await replicated.exited).toBe(2);
  expect(replicated.stderr).toContain('needs a cluster of brokers');
});

test('a gateway sees by itself that a hung pricer is behind a correction', async (context) => {
  const { url } = await new LocalBroker(context, needProgram(context, 'nats-server')).start();
  const [front, pricer] = await Promise.all([
    startServer(context, ['--nats', url, '--role', 'feed,gateway', '--feed', 'push']),
    startServer(context, ['--nats', url, '--role', 'pricer', ...SMALL_MODEL]),
  ]);
  await front.post('XYZ', bars.slice(0, 160));
  await front.post('NEW', bars.slice(0, 5));
  const peer = await Peer.open(context, front.url);
  await peer.subscribe('a', { symbol: 'XYZ' });
  await shows(front, 'symbols{status="live"}', 1);
  await shows(front, 'symbols{status="warming"}', 1);

  pricer.process.signal('SIGSTOP');
  const corrected = { ...bars[159], close: bars[159].open };
  await front.post('XYZ', [corrected]);
  await peer.find(({ status }) => status === 'stale');
  await shows(front, 'symbols{status="stale"}', 2);
  await shows(front, 'newest_bar_timestamp_seconds{symbol="XYZ"}', (bars[159].time + BAR_MS) / 1000);

  pricer.process.signal('SIGCONT');
  await until('the corrected chain', () => {
    const { status, spot, time } = peer.chains('a').at(-1);
    return status === 'live' && spot === corrected.close && time === endOf(corrected);
  });
});

test('streams with too few replicas are named, and are raised with all that they hold', async (context) => {
  const brokers = await startBrokers(context, needProgram(context, 'nats-server'));
  const nats = ['--nats', brokers.map(({ broker }) => broker.url).join()];
  const first = await startServer(context, [...nats, ...PUSH]);
  await first.post('XYZ', bars.slice(0, 160));
  await first.process.stop();
  expect(first.process.stderr).toMatch(/bellwether_v1_bars.*too few replicas.*--nats-replicas 3/);

  const second = await startServer(context, [...nats, '--nats-replicas', '3', ...PUSH]);
  await shows(second, 'stream_copies{stream="bellwether_v1_bars"}', 3);
  expect(second.process.stderr).not.toContain('too few');
  expect(await second.quotes('XYZ')).toEqual(expectedChain('XYZ', bars.slice(0, 160)));

  const connection = await connect({ servers: brokers[0].broker.url });
  context.onTestFinished(() => connection.close());
  const streams = await (await jetstreamManager(connection)).streams.list().next();
  expect(streams.map(({ config, state }) => [config.num_replicas, state.consumer_count])).toEqual(
    Array(4).fill([3, 0]),
  );
});

test('a broker with no room says so, and the server is not ready', async (context) => {
  const config = join(scratchFolder(context), 'nats.conf');
  writeFileSync(config, 'jetstream { max_file_store: 30000 }');
  const broker = await new LocalBroker(context, needProgram(context, 'nats-server'), ['-c', config]).start();
  const server = await startServer(context, ['--nats', broker.url, '--role', 'feed', '--feed', 'push']);
  const { body } = await until('a refusal', async () => {
    const answer = await server.tryPost(`S${(await server.metrics()).bellwether_bars_total}`, bars);
    return answer.status !== 202 && answer;
  });
  expect(body).toMatchObject({ code: 'storage_failed', message: expect.stringContaining('max_file_store') });
});
