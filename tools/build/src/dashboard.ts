import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { licencesOf } from './licences.js';

const SOURCE = 'apps/dashboard/src';
const OUTPUT = 'dist/dashboard';

/** Writes the page and its assets. Nothing is inline, so it runs under a strict Content-Security-Policy. */
export async function bundleDashboard(): Promise<void> {
  const { metafile } = await build({
    entryPoints: [
      { in: `${SOURCE}/index.html`, out: 'index' },
      { in: `${SOURCE}/icon.svg`, out: 'icon' },
      { in: `${SOURCE}/main.tsx`, out: 'dashboard' },
      { in: `${SOURCE}/styles/main.css`, out: 'dashboard' },
    ],
    loader: { '.html': 'copy', '.svg': 'copy' },
    outdir: OUTPUT,
    bundle: true,
    minify: true,
    metafile: true,
    format: 'esm',
    target: ['chrome120', 'firefox120', 'safari17'],
    logLevel: 'warning',
  });
  writeFileSync(join(OUTPUT, 'licences.txt'), licencesOf(metafile));
}
