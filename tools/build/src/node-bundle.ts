import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { type Plugin, build } from 'esbuild';

/** An import that is neither a file nor a package of this workspace. */
export const THIRD_PARTY = /^(?!@bellwether\/)[@a-z][^:]*$|^node:/;

const keepThirdPartyImports: Plugin = {
  name: 'third-party',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^[@a-z]/ }, ({ kind, path }) =>
      kind !== 'entry-point' && THIRD_PARTY.test(path) ? { external: true } : undefined,
    ),
};

/** Every `NAME.worker.ts` becomes `NAME.worker.js`, beside the code that starts it. */
function workerEntries(folders: readonly string[]): Record<string, string> {
  const files = folders.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith('.worker.ts'))
      .map((file) => join(folder, file)),
  );
  return Object.fromEntries(files.map((file) => [basename(file, '.ts'), file]));
}

/** Bundles entry points, and the workers found in some folders, with the workspace's packages that they import. */
export async function bundleForNode(
  entries: Record<string, string>,
  workerFolders: readonly string[],
  outdir: string,
): Promise<void> {
  await build({
    entryPoints: { ...entries, ...workerEntries(workerFolders) },
    outdir,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    plugins: [keepThirdPartyImports],
    logLevel: 'warning',
  });
}
