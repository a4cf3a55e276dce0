import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  closeAfter,
  runBellwether,
  scratchFolder,
  startServer,
  syntheticBars,
  writeBarFile,
} from '@bellwether/testing';
import { expect, test } from 'vitest';

const bars = syntheticBars('XYZ', 3 * 78);
const entry = 2 * 78 + 72;
const model = ['--symbol', 'XYZ', '--paths', '200', '--episodes', '2'];
const terms = ['--sessions', '1', '--entry', '15:30', '--from', closeAfter(bars[entry], 1), '--json'];

test('the example modules, outside the checkout, give the same price in a backtest, `price` and a server', async (context) => {
  const folder = scratchFolder(context);
  const plugins = ['imitator', 'forecaster'].flatMap((kind) => {
    copyFileSync(`examples/${kind}.mjs`, join(folder, `${kind}.mjs`));
    return [`--${kind}`, join(folder, `${kind}.mjs`)];
  });
  const [whole, known] = [bars, bars.slice(0, entry)].map((each) => [
    '--bars',
    writeBarFile(context, each),
    ...model,
  ]);
  const json = async (...args) => JSON.parse((await runBellwether(args)).stdout);

  const [{ strike, expiry, premium }] = (await json('backtest', ...whole, ...terms, ...plugins)).trades;
  const price = async (...flags) =>
    (
      await json(
        'price',
        ...known,
        ...flags,
        '--json',
        '--strike',
        `${strike}`,
        '--expiry',
        `${expiry},${closeAfter(bars[entry], 2)}`,
      )
    ).quotes;
  const [own, imitated, usual] = await Promise.all([
    price(...plugins),
    price(...plugins.slice(0, 2)),
    price(),
  ]);
  expect(own[0].price).toBe(premium);
  expect(imitated[0].price).not.toBe(usual[0].price);
  expect(own[2].price).not.toBe(imitated[2].price);

  const server = await startServer(context, ['--feed', 'push', '--workers', '1', ...known, ...plugins]);
  const served = await server.quotes('XYZ', {
    strikes: `${strike}`,
    expiries: `${expiry},${closeAfter(bars[entry], 2)}`,
  });
  expect(served.quotes).toEqual(own);
});

test("a module's fault is bad input to a command, and a fault of the server's to a client", async (context) => {
  const file = join(scratchFolder(context), 'broken.mjs');
  writeFileSync(file, 'export default () => ({ changes: [] });');
  const flags = ['--bars', writeBarFile(context, bars), ...model, '--imitator', file];
  for (const command of [['price'], ['backtest', ...terms]]) {
    const { code, stderr } = await runBellwether([...command, ...flags]);
    expect([code, stderr]).toEqual([
      2,
      expect.stringContaining('the imitator failed: it must give `changes`'),
    ]);
  }
  const server = await startServer(context, ['--feed', 'push', '--workers', '1', ...flags]);
  expect(JSON.stringify((await server.request('/v1/quotes?symbol=XYZ')).body)).toContain('pricing_failed');
});
