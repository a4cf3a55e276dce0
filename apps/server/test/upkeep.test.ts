import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { demoBars } from '@bellwether/feed';
import {
  bellwetherPath,
  Child,
  runBellwether,
  scratchFolder,
  SESSION_BARS,
  SMALL_MODEL,
  spawnServer,
  startServer,
  syntheticBars,
  writeBarFile,
} from '@bellwether/testing';
import { BAR_MS, createCalendar } from '@bellwether/market';
import Database from 'libsql';
import { expect, test } from 'vitest';
import { expectedChain } from './support.js';

const push = (folder) => ['--feed', 'push', '--data-dir', folder, ...SMALL_MODEL];
const storedTimes = (folder) =>
  new Database(join(folder, 'bars.sqlite')).prepare('SELECT time FROM bars ORDER BY time').raw().all().flat();

test('a backup made while bars are posted holds all that was acknowledged before it, and can be served', async (context) => {
  const bars = syntheticBars('XYZ', 3000);
  const folder = scratchFolder(context);
  const copy = join(scratchFolder(context), "it's new");
  const server = await startServer(context, push(folder));
  await server.post('XYZ', bars.slice(0, 200));

  let outcome;
  const backup = () => runBellwether(['backup', '--data-dir', folder, '--to', copy]);
  const running = backup().then((ended) => (outcome = ended));
  for (const bar of bars.slice(200)) if (!outcome) await server.post('XYZ', [bar]);
  expect((await running).code).toBe(0);
  expect(readdirSync(copy)).toEqual(['bars.sqlite']);
  expect(await backup()).toMatchObject({ code: 2, stderr: expect.stringContaining('holds a store already') });

  const { length } = storedTimes(copy);
  expect(length).toBeGreaterThanOrEqual(200);
  const restored = await startServer(context, push(copy));
  expect(await restored.quotes('XYZ')).toEqual(expectedChain('XYZ', bars.slice(0, length)));
});

test('a backup of a folder with no store is refused, and makes none', async (context) => {
  const folder = scratchFolder(context);
  const { code, stderr } = await runBellwether(['backup', '--data-dir', folder, '--to', join(folder, 'b')]);
  expect([code, readdirSync(folder)]).toEqual([2, []]);
  expect(stderr).toContain('holds no bars.sqlite');
});

test('--keep-sessions prunes at the start and with each session, and changes no quote', async (context) => {
  const bars = syntheticBars('XYZ', 104 * SESSION_BARS + 1);
  const folder = scratchFolder(context);
  const first = await startServer(context, push(folder));
  await first.post('XYZ', bars.slice(0, -1));
  const before = await first.quotes('XYZ');
  expect(storedTimes(folder)).toHaveLength(bars.length - 1);
  await first.process.stop();

  const pruning = await startServer(context, [...push(folder), '--keep-sessions', '100']);
  expect(await pruning.quotes('XYZ')).toEqual(before);
  expect(storedTimes(folder)[0]).toBe(bars[4 * SESSION_BARS].time);
  await pruning.post('XYZ', bars.slice(-1));
  await pruning.process.stop();
  expect(storedTimes(folder)).toEqual(bars.slice(-100 * SESSION_BARS).map(({ time }) => time));

  const tooFew = spawnServer(context, [...push(folder), '--keep-sessions', '99']);
  expect([await tooFew.exited, tooFew.stderr]).toEqual([2, expect.stringContaining('reads 100 sessions')]);
});

test('with --wall-clock, posted bars are stale until they catch up', async (context) => {
  const market = demoBars({
    symbol: 'BTC',
    calendar: createCalendar('crypto'),
    from: Date.now() - 800 * BAR_MS,
  });
  const bars = Array.from({ length: 1200 }, () => market.next().value).filter(
    ({ time }) => time < Date.now(),
  );
  const server = await startServer(context, [
    '--feed',
    'push',
    '--market',
    'crypto',
    '--wall-clock',
    ...SMALL_MODEL,
  ]);
  await server.post('BTC', bars.slice(0, -5));
  expect((await server.quotes('BTC')).status).toBe('stale');
  await server.post('BTC', bars);
  expect((await server.quotes('BTC')).status).toBe('live');
});

test.runIf(process.platform === 'linux').for([4, 16])(
  'under a ulimit -v of %i GB, the message names a cure that works',
  async (gigabytes, context) => {
    const through = ['sh', '-c', `ulimit -v ${gigabytes * 2 ** 20} && exec "$@"`, 'sh'];
    const cure = '--disable-wasm-trap-handler';
    const file = writeBarFile(context, syntheticBars('XYZ', 200));
    const price = new Child(context, [...through, process.execPath, bellwetherPath, 'price', '--bars', file]);
    const serve = spawnServer(context, ['--feed', 'demo', ...SMALL_MODEL], { through });
    for (const child of [price, serve]) {
      expect(await child.exited).not.toBe(0);
      expect(child.stderr).toContain(`NODE_OPTIONS=${cure}`);
    }
    const cured = await startServer(context, ['--feed', 'demo', ...SMALL_MODEL], {
      through,
      env: { NODE_OPTIONS: cure },
    });
    expect((await cured.quotes('DEMO')).quotes.length).toBeGreaterThan(0);
  },
);
