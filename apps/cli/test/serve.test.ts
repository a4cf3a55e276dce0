import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  calendar,
  endOf,
  needData,
  Peer,
  runBellwether,
  scratchFolder,
  SMALL_MODEL,
  startServer,
  syntheticBars,
  writeBarFile,
} from '@bellwether/testing';
import { readBars } from '@bellwether/readers';
import { Command } from 'commander';
import { expect, test } from 'vitest';
import { parseFlags } from '../src/options/parse.js';
import { serveFlagsSchema, serveOptions } from '../src/serve/flags.js';
import { layeredFlags } from '../src/serve/layers.js';
import { serverOptions } from '../src/serve/server-options.js';

/** The server's options for a command line. No server is started. */
async function optionsFor(line, env = {}) {
  const command = new Command().exitOverride();
  for (const option of serveOptions()) command.addOption(option);
  command.parse(line.split(' ').filter(Boolean), { from: 'user' });
  return serverOptions(parseFlags(serveFlagsSchema, layeredFlags(command, env)), env);
}

function configFile(context, settings) {
  const path = join(scratchFolder(context), 'settings.json');
  writeFileSync(path, JSON.stringify(settings));
  return path;
}

test('a flag beats the environment, which beats the file', async (context) => {
  const file = configFile(context, {
    feed: 'polygon',
    symbol: ['A', 'B'],
    port: 1,
    paths: 100,
    'max-symbols': 3,
  });
  expect(
    await optionsFor(`--config ${file} --port 3`, { BELLWETHER_PORT: '2', BELLWETHER_PATHS: '200' }),
  ).toMatchObject({
    host: '127.0.0.1',
    port: 3,
    maxSymbols: 3,
    settings: { paths: 200 },
    source: { feed: 'massive', symbols: ['A', 'B'], market: 'nyse' },
  });
});

test("the reader's flags reach the reader, from any layer", async (context) => {
  const good = syntheticBars('XYZ', 78);
  const bad = { open: 9, high: 1, low: 9, close: 9 };
  const line = `--feed push --symbol XYZ --bars ${writeBarFile(context, good.with(9, { ...good[9], ...bad }))}`;
  await expect(optionsFor(line, { BELLWETHER_SKIP_BAD_ROWS: 'false' })).rejects.toMatchObject({
    remedies: [{ option: 'skipBadRows' }],
  });
  expect((await optionsFor(line, { BELLWETHER_SKIP_BAD_ROWS: 'true' })).source.bars).toHaveLength(77);
});

test('a setting that is unknown or malformed is named with its source', async (context) => {
  await expect(optionsFor(`--config ${configFile(context, { dataDir: 'x' })}`)).rejects.toThrow(
    'no setting "dataDir"',
  );
  await expect(optionsFor('--feed demo', { BELLWETHER_PORT: 'eighty' })).rejects.toThrow('BELLWETHER_PORT');
});

test.for([
  ['', '--feed'],
  ['--feed replay', '--bars'],
  ['--feed alpaca', '--symbol'],
  ['--feed push --speed 5', '--speed has no use'],
  ['--feed binance --symbol BTCUSDT --market nyse', 'crypto'],
  ['--feed demo --speed 0', '--speed'],
  ['--feed demo --rate 5', '0.05'],
  ['--feed demo --paths 1e9', '--paths'],
  ['--feed demo --symbol A,B --max-symbols 1', '--max-symbols'],
  ['--feed demo --allow-origin desk', '--allow-origin'],
  ['--role pricer', '--nats'],
])('serve %s is refused', async ([line, remedy]) => {
  await expect(optionsFor(line)).rejects.toThrow(remedy);
});

test('a replay of the squeeze gives a chain after every bar, equal to price --at, and stays up', async (context) => {
  const { bars: all } = await readBars(needData(context, 'gme/GME_5min.csv'), { calendar });
  const bars = all.filter(({ time }) => time < Date.parse('2021-02-01T15:00Z'));
  const file = writeBarFile(context, bars);
  const replay = [
    '--feed',
    'replay',
    '--symbol',
    'GME',
    '--bars',
    file,
    '--from',
    '2021-01-26',
    '--speed',
    '30000',
  ];
  const server = await startServer(context, [...replay, ...SMALL_MODEL]);
  const peer = await Peer.open(context, server.url);
  await peer.subscribe('a', { symbol: 'GME', expiries: ['2021-01-29'], strikes: [100, 300] });
  await server.process.prints('stderr', /the replay has ended/);

  await peer.chainAfter('a', bars.at(-1));
  const chains = peer.chains('a');
  expect(chains.length).toBeGreaterThan(78);
  expect(chains.map(({ time }) => time)).toEqual(bars.slice(-chains.length).map(endOf));

  const middle = chains[chains.length >> 1];
  const contracts = ['--expiry', '2021-01-29', '--strike', '100,300', '--paths', '100', '--episodes', '1'];
  const batch = await runBellwether([
    'price',
    '--symbol',
    'GME',
    '--bars',
    file,
    '--at',
    middle.time,
    ...contracts,
    '--json',
  ]);
  expect(middle).toEqual(JSON.parse(batch.stdout));
  expect(await server.quotes('GME', { expiries: '2021-01-29', strikes: '100,300' })).toEqual(chains.at(-1));
});
