import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const SOURCE = 'apps/dashboard/src';
const OUTPUT = 'dist/dashboard';

/** The licence of every package in the bundle, which those licences require to travel with it. */
function licences(inputs: readonly string[]): string {
  const folders = new Set(
    inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []),
  );
  const sections = [...folders].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Record<
      string,
      string
    >;
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    return [`${name} (${license})`, ...files.map((file) => readFileSync(join(folder, file), 'utf8'))].join(
      '\n\n',
    );
  });
  return sections.join(`\n${'-'.repeat(80)}\n`);
}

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
  writeFileSync(join(OUTPUT, 'licences.txt'), licences(Object.keys(metafile.inputs)));
}
