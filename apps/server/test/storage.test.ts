import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  scratchFolder,
  SMALL_MODEL,
  spawnServer,
  startServer,
  syntheticBars,
  writeBarFile,
} from '@bellwether/testing';
import { formatTime } from '@bellwether/market';
import Database from 'libsql';
import { expect, test } from 'vitest';
import { openStore } from '../src/embedded/store.js';
import { expectedChain, scaled } from './support.js';

const bars = syntheticBars('XYZ', 200);
const push = (folder) => ['--feed', 'push', '--data-dir', folder, ...SMALL_MODEL];

test('a restart keeps corrections, withdrawals and posted symbols, and a second server is turned away', async (context) => {
  const folder = scratchFolder(context);
  const args = [...push(folder), '--symbol', 'XYZ', '--bars', writeBarFile(context, bars.slice(0, 190))];
  const corrected = bars.with(189, scaled(bars[189], 1.01));
  const odd = `'); DROP TABLE bars; --`;

  const first = await startServer(context, args);
  await first.post('XYZ', corrected.slice(189));
  await first.post(odd, bars);
  const last = formatTime(bars[199].time);
  await first.request(`/v1/bars?symbol=XYZ&from=${last}&to=${last}`, { method: 'DELETE' });

  const second = spawnServer(context, push(folder));
  expect(await second.exited).toBe(2);
  expect(second.stderr).toContain('in use by another server');

  await first.process.stop('SIGKILL');
  const again = await startServer(context, args);
  expect(await again.quotes('XYZ')).toEqual(expectedChain('XYZ', corrected.slice(0, 199)));
  expect(await again.quotes(odd)).toEqual(expectedChain(odd, bars));
});

test('a full disk refuses the post, and loses nothing that was acknowledged', async (context) => {
  const folder = scratchFolder(context);
  // A limit on the size of files fails a write just as a full disk does.
  const full = await startServer(context, push(folder), {
    through: ['sh', '-c', 'ulimit -f 256 && exec "$@"', 'sh'],
  });
  await full.post('XYZ', bars);
  expect(await full.tryPost('XYZ', syntheticBars('XYZ', 6000))).toMatchObject({
    status: 507,
    body: { code: 'storage_failed', message: expect.stringContaining('may be full') },
  });
  expect((await full.request('/readyz')).status).toBe(503);
  expect(await full.quotes('XYZ')).toEqual(expectedChain('XYZ', bars));

  await full.process.stop('SIGKILL');
  expect(openStore(folder).load('XYZ', 'nyse', 1e6)).toEqual(bars);
});

test('the demo neither touches the store nor takes posts', async (context) => {
  const folder = scratchFolder(context);
  const demo = await startServer(context, ['--feed', 'demo', '--data-dir', folder, ...SMALL_MODEL]);
  expect((await demo.quotes('DEMO')).quotes.length).toBeGreaterThan(0);
  expect((await demo.tryPost('DEMO', bars)).body.code).toBe('read_only');
  expect((await demo.request('/v1/symbols')).body.symbols).toMatchObject([
    { symbol: 'DEMO', kind: 'synthetic' },
  ]);
  expect(demo.process.stderr).toContain('synthetic');
  expect(readdirSync(folder)).toEqual([]);
});

/** The bytes of a sound store. The connection that wrote them may keep its lock until it is collected. */
function soundFile(context) {
  const folder = scratchFolder(context);
  const store = openStore(folder);
  store.save('XYZ', 'nyse', { bars });
  expect(() => store.load('XYZ', 'crypto', 1)).toThrow('--market nyse');
  store.close();
  return readFileSync(join(folder, 'bars.sqlite'));
}

function foreignFile(context) {
  const path = join(scratchFolder(context), 'other.sqlite');
  new Database(path).exec('CREATE TABLE notes (text)');
  return readFileSync(path);
}

test.for([
  // The header keeps user_version in its bytes 60 to 63.
  ['a newer schema', (context) => soundFile(context).fill(99, 63, 64), /schema version 99.*Upgrade/],
  ['a damaged page', (context) => soundFile(context).fill(0xff, 4 * 4096, 5 * 4096), /damaged/],
  ['a file cut short', (context) => soundFile(context).subarray(0, 3 * 4096), /damaged/],
  ['a file that is no database', () => Buffer.from('time,open\n'.repeat(100)), /damaged/],
  ["another program's database", foreignFile, /not Bellwether's/],
])('%s is refused, and left as it was', ([, bytesOf, message], context) => {
  const folder = scratchFolder(context);
  const path = join(folder, 'bars.sqlite');
  const bytes = bytesOf(context);
  writeFileSync(path, bytes);
  expect(() => openStore(folder)).toThrow(message);
  expect(readFileSync(path).equals(bytes)).toBe(true);
});
