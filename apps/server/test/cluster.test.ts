import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import {
  endOf,
  LocalBroker,
  needProgram,
  Peer,
  scratchFolder,
  SMALL_MODEL,
  spawnServer,
  startServer,
  syntheticBars,
  writeBarFile,
} from '@bellwether/testing';
import { formatTime } from '@bellwether/market';
import { jetstreamManager } from '@nats-io/jetstream';
import { connect } from '@nats-io/transport-node';
import { expect, test } from 'vitest';
import { BAR_STREAM } from '../src/cluster/names.js';
import { expectedChain, scaled } from './support.js';

const bars = syntheticBars('XYZ', 420);

test('the stream drops repeats, keeps corrections, and stays short', async (context) => {
  const broker = await new LocalBroker(context, needProgram(context, 'nats-server')).start();
  const server = await startServer(context, ['--nats', broker.url, '--feed', 'push', ...SMALL_MODEL]);
  const connection = await connect({ servers: broker.url });
  context.onTestFinished(() => connection.close());
  const manager = await jetstreamManager(connection);
  const entries = async () => (await manager.streams.info(BAR_STREAM)).state.messages;

  await server.post('XYZ', bars.slice(0, 160));
  for (const bar of [bars[159], bars[20], scaled(bars[159], 1.1), bars[159]]) await server.post('XYZ', [bar]);
  expect(await entries()).toBe(3);
  expect(await server.quotes('XYZ')).toEqual(expectedChain('XYZ', bars.slice(0, 160)));

  for (const bar of bars.slice(160)) await server.post('XYZ', [bar]);
  expect(await entries()).toBeLessThan(256);
  expect(await server.quotes('XYZ')).toEqual(expectedChain('XYZ', bars));

  const last = formatTime(bars[419].time);
  await server.request(`/v1/bars?symbol=XYZ&from=${last}&to=${last}`, { method: 'DELETE' });
  expect(await server.quotes('XYZ')).toEqual(expectedChain('XYZ', bars.slice(0, -1)));

  const otherSettings = spawnServer(context, [
    '--nats',
    broker.url,
    '--role',
    'pricer',
    ...SMALL_MODEL,
    '--seed',
    '7',
  ]);
  const demoOnTop = spawnServer(context, [
    '--nats',
    broker.url,
    '--role',
    'feed',
    '--feed',
    'demo',
    '--symbol',
    'XYZ',
  ]);
  expect(await Promise.all([otherSettings.exited, demoOnTop.exited])).toEqual([2, 2]);
  expect(otherSettings.stderr).toContain('another --seed');
  expect(demoOnTop.stderr).toContain('may not be mixed');
});

test('a replay through a broker with a password and TLS gives a chain after every bar', async (context) => {
  const folder = scratchFolder(context);
  const [cert, key] = ['cert.pem', 'key.pem'].map((name) => join(folder, name));
  const request = 'req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256 -subj /CN=test';
  const names = ['-addext', 'subjectAltName=IP:127.0.0.1,DNS:localhost'];
  execFileSync(
    needProgram(context, 'openssl'),
    [...request.split(' '), ...names, '-out', cert, '-keyout', key],
    { stdio: 'ignore' },
  );
  const secured = [
    '--user',
    'desk',
    '--pass',
    'p@ss',
    '--tlsverify',
    '--tlscert',
    cert,
    '--tlskey',
    key,
    '--tlscacert',
    cert,
  ];
  const broker = await new LocalBroker(context, needProgram(context, 'nats-server'), secured).start();
  const withPassword = (password) => [
    ...['--nats', broker.url.replace('nats://', `tls://desk:${password}@`)],
    ...['--nats-ca', cert, '--nats-cert', cert, '--nats-key', key],
  ];

  const refused = spawnServer(context, [...withPassword('s3cret'), '--role', 'gateway']);
  const replay = [
    '--feed',
    'replay',
    '--symbol',
    'XYZ',
    '--bars',
    writeBarFile(context, bars.slice(0, 180)),
    '--speed',
    'max',
  ];
  const front = await startServer(context, [...withPassword('p%40ss'), '--role', 'feed,gateway', ...replay]);
  const peer = await Peer.open(context, front.url);
  peer.send({ type: 'subscribe', id: 'a', symbol: 'XYZ' });
  await startServer(context, [...withPassword('p%40ss'), '--role', 'pricer', ...SMALL_MODEL]);
  await peer.chainAfter('a', bars[179]);

  // A busy machine may repeat a chain as stale.
  const times = [...new Set(peer.chains('a').map(({ time }) => time))];
  expect(times).toEqual(bars.slice(180 - times.length, 180).map(endOf));
  expect(peer.chains('a').at(-1)).toEqual({
    ...expectedChain('XYZ', bars.slice(0, 180)),
    feedState: 'ended',
  });
  expect(await refused.exited).toBe(2);
  expect(refused.stderr).toMatch(/Authorization/i);
  expect(refused.stderr).not.toContain('s3cret');
});
