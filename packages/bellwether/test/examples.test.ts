import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { SMALL_MODEL, startServer } from '@bellwether/testing';
import { expect, test } from 'vitest';

// The examples import `bellwether/...`, which within the checkout resolves to the build.
async function runExample(name, ...args) {
  const { stdout } = await promisify(execFile)(process.execPath, [
    '--import',
    'tsx',
    `examples/${name}.ts`,
    ...args,
  ]);
  return stdout;
}

test.each([
  ['own-paths', /^price \d\.\d\d ± 0\.0\d, risk left .*\nhold -0\.\d+ shares now, and -0\.[5-9]/],
  ['fit-vhmn', /^converged: true.*\nimitated flows: \[/],
  ['own-bars', /^(2026-03-1\S+: the \d+ call is \d+\.\d\d, delta 0\.\d\d\n){4}$/],
])('%s', async (name, output) => {
  expect(await runExample(name)).toMatch(output);
});

test('subscribe', async (context) => {
  const server = await startServer(context, [
    '--feed',
    'demo',
    '--symbol',
    'DEMO',
    '--speed',
    '3000',
    ...SMALL_MODEL,
  ]);
  expect(await runExample('subscribe', server.url)).toMatch(
    /^(\S+ (live|closed): the [\d.]+ call to \S+ is [\d.]+\n){3}$/,
  );
});
