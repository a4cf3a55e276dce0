import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { ENTRY_POINTS } from './entry-points.js';

/** Every `NAME.worker.ts` becomes `dist/NAME.worker.js`, beside the code that starts it. */
function workerEntries(): Record<string, string> {
  const files = ['apps', 'packages'].flatMap((root) =>
    readdirSync(root, { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith('.worker.ts'))
      .map((file) => join(root, file)),
  );
  return Object.fromEntries(files.map((file) => [basename(file, '.ts'), file]));
}

/** Bundles the workspace's packages. Third-party packages stay imports. */
export async function bundleForNode(): Promise<void> {
  await build({
    entryPoints: { bellwether: 'apps/cli/src/main.ts', ...ENTRY_POINTS, ...workerEntries() },
    outdir: 'dist',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    packages: 'external',
    logLevel: 'warning',
  });
}
