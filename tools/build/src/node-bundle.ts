import { copyFileSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { type BuildOptions, type Metafile, type Plugin, build } from 'esbuild';
import { licencesOf } from './licences.js';

/** An import that is neither a file nor a package of this workspace. */
export const THIRD_PARTY = /^(?!@bellwether\/)[@a-z][^:]*$|^node:/;

const FOR_NODE = {
  bundle: true,
  metafile: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  logLevel: 'warning',
} as const satisfies BuildOptions;

/** What CommonJS packages expect to find. */
const COMMONJS_GLOBALS = `const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);
const __filename = require('node:url').fileURLToPath(import.meta.url);
const __dirname = require('node:path').dirname(__filename);`;

const keepImports: Plugin = {
  name: 'keep-imports',
  setup(bundler) {
    // Its source can be cut down to what is used. Its own bundle takes 40 ms to load.
    bundler.onResolve({ filter: /^ml-matrix$/ }, () => ({
      path: resolve('node_modules/ml-matrix/src/index.js'),
      sideEffects: false,
    }));
    bundler.onResolve({ filter: /^[@a-z]/ }, ({ kind, path, importer }) =>
      kind !== 'entry-point' && !/node_modules.(ml-|is-any-array)/.test(importer) && THIRD_PARTY.test(path)
        ? { external: true }
        : undefined,
    );
    bundler.onResolve({ filter: /\.vendored\.js$/ }, ({ path }) => ({
      path: `./${basename(path)}`,
      external: true,
    }));
  },
};

/** The files `NAME.KIND.ts` in some projects' source, by `NAME.KIND`. */
function entriesOfKind(kind: string, projects: readonly string[]): Record<string, string> {
  const files = projects.flatMap((project) =>
    readdirSync(join(project, 'src'), { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith(`.${kind}.ts`))
      .map((file) => join(project, 'src', file)),
  );
  return Object.fromEntries(files.map((file) => [basename(file, '.ts'), file]));
}

/** Bundles a file with the third-party packages that it imports, and puts their WebAssembly beside it. */
async function vendor(name: string, file: string, outdir: string): Promise<Metafile> {
  const { metafile } = await build({
    ...FOR_NODE,
    entryPoints: { [name]: file },
    outdir,
    minify: true,
    banner: { js: COMMONJS_GLOBALS },
  });
  const inputs = Object.keys(metafile.inputs).filter((input) => input.startsWith('node_modules/'));
  for (const folder of new Set(inputs.map(dirname))) {
    for (const binary of readdirSync(folder).filter((each) => each.endsWith('.wasm')))
      copyFileSync(join(folder, binary), join(outdir, binary));
  }
  return metafile;
}

/**
 * Bundles entry points with the workspace's packages that they import. Each `NAME.worker.ts` and `NAME.vendored.ts`
 * of the projects becomes a file of that name, beside the code that loads it.
 */
export async function bundleForNode(
  entries: Record<string, string>,
  projects: readonly string[],
  outdir: string,
): Promise<void> {
  const { metafile } = await build({
    ...FOR_NODE,
    entryPoints: { ...entries, ...entriesOfKind('worker', projects) },
    outdir,
    splitting: true,
    plugins: [keepImports],
  });
  const vendored = await Promise.all(
    Object.entries(entriesOfKind('vendored', projects)).map(([name, file]) => vendor(name, file, outdir)),
  );
  writeFileSync(join(outdir, 'licences.txt'), licencesOf(metafile, ...vendored));
}
