import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  bellwetherPath,
  Child,
  runBellwether,
  scratchFolder,
  SMALL_MODEL,
  startServer,
  syntheticBars,
  writeBarFile,
} from '@bellwether/testing';
import { expect, test } from 'vitest';

test('watch prints tables or JSON lines, explains a refusal, and outlives a restart', async (context) => {
  const file = writeBarFile(context, syntheticBars('XYZ', 160));
  const args = ['--feed', 'push', '--symbol', 'XYZ', '--bars', file, ...SMALL_MODEL];
  const server = await startServer(context, args);
  const watch = (...flags) =>
    new Child(context, [process.execPath, bellwetherPath, 'watch', '--url', server.url, ...flags]);

  const json = watch('--contract', 'XYZ250117C00050000', '--json');
  const table = watch('--symbol', 'XYZ', '--expiry', '2025-01-17', '--strike', '50');
  const unknown = watch('--symbol', 'NOPE');
  const expected = await server.quotes('XYZ', { contracts: 'XYZ250117C00050000' });

  await table.prints('stdout', /^XYZ .* live\n[^]*50 +call[^]*50 +put/);
  expect(await table.stop('SIGINT')).toBe(0);
  expect(table.stderr).toMatch(/^warning: No coming earnings/m);
  expect(await unknown.exited).toBe(2);
  expect(unknown.stderr).toBe('error: The server has no symbol NOPE. It has XYZ.\n');

  await json.prints('stdout', /\n/);
  await server.process.stop();
  await startServer(context, [...args, '--port', new URL(server.url).port]);
  await json.prints('stdout', /(.*\n){3}/);
  expect(
    json.stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toEqual([expected, { ...expected, status: 'stale' }, expected]);
});

test("risk --url gives what risk --bars does, and refuses settings that are the server's", async (context) => {
  const bars = ['--symbol', 'XYZ', '--bars', writeBarFile(context, syntheticBars('XYZ', 160))];
  const book = join(scratchFolder(context), 'book.csv');
  writeFileSync(book, 'symbol,quantity\nXYZ250110P00050000,-3\nXYZ,100\nABC,5');
  const { url } = await startServer(context, ['--feed', 'push', ...bars, ...SMALL_MODEL]);
  const [served, batch, refused] = await Promise.all(
    [
      ['--url', url],
      [...bars, '--paths', '100', '--episodes', '1'],
      ['--url', url, '--rate', '0.05'],
    ].map((flags) => runBellwether(['risk', '--positions', book, '--json', ...flags])),
  );
  expect(JSON.parse(served.stdout)).toEqual(JSON.parse(batch.stdout));
  expect(JSON.parse(served.stdout).leftOut).toMatchObject([{ symbol: 'ABC' }]);
  expect([refused.code, refused.stderr]).toEqual([
    2,
    expect.stringContaining('--rate has no use with --url'),
  ]);
});
