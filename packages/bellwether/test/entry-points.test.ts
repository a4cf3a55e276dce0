import { readFileSync, readdirSync } from 'node:fs';
import { build } from 'esbuild';
import { expect, test } from 'vitest';

const entryPoints = readdirSync('packages/bellwether/src')
  .filter((file) => file.endsWith('.ts'))
  .map((file) => file.replace('.ts', ''));

// A released name is kept for good. A line may be added to this snapshot, and never taken out.
test('the exported names, types included', async () => {
  const lines = entryPoints.flatMap((entry) => {
    const source = readFileSync(`packages/bellwether/src/${entry}.ts`, 'utf8');
    return [...source.matchAll(/export (type )?\{([^}]*)\}/g)]
      .flatMap(([, type = '', names]) => names.match(/\w[\w ]*\w/g).map((name) => type + name))
      .map((name) => name.replace(/\w+ as /, ''))
      .sort()
      .map((name) => `bellwether/${entry} ${name}\n`);
  });
  await expect(lines.join('')).toMatchFileSnapshot('exported-names.txt');
});

test('the manifest offers each entry point', () => {
  const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(Object.keys(exports).sort()).toEqual(
    [...entryPoints, 'schema/*', 'package.json'].map((name) => `./${name}`).sort(),
  );
});

/** The third-party and Node modules that importing a built file loads at once. */
async function loadedBy(file) {
  const { metafile } = await build({
    entryPoints: [file],
    bundle: true,
    write: false,
    metafile: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    external: ['*.vendored.js'],
  });
  const walk = (path) =>
    metafile.inputs[path].imports
      .filter(({ kind }) => kind === 'import-statement')
      .flatMap((each) => (each.external ? each.path : walk(each.path)));
  return new Set(walk(file));
}

test.each(['core-math', 'bdnn', 'vhmn', 'rl-pricer', 'client'])(
  '%s loads no server, broker or TensorFlow code',
  async (entry) => {
    const loaded = [...(await loadedBy(`dist/${entry}.js`))];
    expect(loaded.filter((name) => !/^(rxjs|zod)\b/.test(name))).toEqual([]);
  },
);

test('engine loads no network or file-format code', async () => {
  // Node's modules here serve to find a plugin, to hash and to compare.
  const loaded = [...(await loadedBy('dist/engine.js'))];
  expect(loaded.filter((name) => !/^(rxjs|zod|luxon|node:(crypto|fs|path|url|util))\b/.test(name))).toEqual(
    [],
  );

  const { metafile } = await build({
    entryPoints: ['packages/bellwether/src/engine.ts'],
    bundle: true,
    write: false,
    metafile: true,
    platform: 'node',
    format: 'esm',
    external: ['*.vendored.js', 'rxjs', 'zod', 'luxon', 'ml-matrix'],
  });
  expect(Object.keys(metafile.inputs).filter((file) => /^packages\/(feed|readers)\//.test(file))).toEqual([]);
});
