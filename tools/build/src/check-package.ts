// Installs Bellwether into an empty folder as a user would, and tries the command, the server and every entry point.
// It packs this checkout, or installs from the npm specifier given, such as git+file:///path/to/checkout.
import { ok } from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, lstatSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { ENTRY_POINTS } from './entry-points.js';

const MAX_MEGABYTES = 130;

const folder = mkdtempSync(join(tmpdir(), 'bellwether-'));
const bellwether = join(folder, 'node_modules/.bin/bellwether');
// `npm run` passes this checkout's settings down, and a user has none of them.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name)),
);

function run(command: string, args: readonly string[], cwd = folder): string {
  return execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
}

function pack(): string {
  const { status, stderr } = spawnSync('npm', ['pack', '--loglevel', 'warn', '--pack-destination', folder], {
    env,
    encoding: 'utf8',
  });
  ok(status === 0 && !/^(npm warn|warning:)/m.test(stderr), `npm pack complained:\n${stderr}`);
  return join(folder, readdirSync(folder)[0]);
}

/** The space on disk, which for small files is more than their size. */
function checkSize(): void {
  const modules = join(folder, 'node_modules');
  const bytes = readdirSync(modules, { recursive: true, encoding: 'utf8' })
    .map((file) => lstatSync(join(modules, file)))
    .reduce((sum, { size, blocks }) => sum + Math.max(size, 512 * blocks), 0);
  console.log(`The installed package takes ${Math.round(bytes / 1e6)} MB.`);
  ok(bytes < MAX_MEGABYTES * 1e6, `It should take under ${MAX_MEGABYTES} MB.`);
}

function checkPrice(...flags: string[]): void {
  const data = process.env.BELLWETHER_DATA;
  ok(data, 'Set BELLWETHER_DATA to the folder of market data that docs/development.md describes.');
  const output = run(bellwether, ['price', '--bars', resolve(data, 'gme/GME_5min.csv'), '--json', ...flags]);
  ok((JSON.parse(output) as { quotes: { price: number }[] }).quotes.some(({ price }) => price > 0));
}

async function checkServer(): Promise<void> {
  const server = spawn(bellwether, ['serve', '--feed', 'demo', '--port', '0'], {
    cwd: folder,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  try {
    const [line] = (await once(createInterface(server.stdout), 'line', {
      signal: AbortSignal.timeout(60_000),
    })) as string[];
    const url = line.replace('listening on ', '');
    const script = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(url)).text());
    ok(script && (await fetch(new URL(script[1], url))).ok, 'The dashboard has no script');
    ok(run('node', ['subscribe.js', url]).includes('call'));
  } finally {
    server.kill();
  }
}

function compilePrograms(): void {
  cpSync('examples', folder, { recursive: true, filter: (file) => !file.endsWith('.json') });
  const imports = Object.keys(ENTRY_POINTS).map(
    (name, index) => `export * as entry${index} from 'bellwether/${name}';`,
  );
  writeFileSync(join(folder, 'every-entry.ts'), imports.join('\n'));
  const programs = readdirSync(folder).filter((file) => file.endsWith('.ts'));
  run(resolve('node_modules/.bin/tsc'), [
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    '--types',
    'node',
    ...programs,
  ]);
}

try {
  const source = process.argv.at(2) ?? pack();
  writeFileSync(join(folder, 'package.json'), '{ "type": "module", "private": true }');
  run('npm', ['install', '--no-audit', '--no-fund', '--loglevel', 'error', source, '@types/ws']);
  checkSize();
  checkPrice();
  checkPrice('--trainer', 'tensorflow', '--episodes', '1');
  compilePrograms();
  for (const program of ['every-entry', 'own-paths', 'own-bars', 'fit-vhmn']) run('node', [`${program}.js`]);
  await checkServer();
  console.log('The installed package prices, serves and compiles.');
} catch (error) {
  // The compiler reports on stdout.
  console.error((error as { stdout?: string }).stdout ?? '');
  throw error;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
