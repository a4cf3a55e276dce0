import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Metafile } from 'esbuild';

/** Some packages name this licence and leave out its text. */
const APACHE_TEXT = 'node_modules/typescript/LICENSE.txt';

/** The licence of every package in some bundles, which those licences require to travel with it. */
export function licencesOf(...bundles: Metafile[]): string {
  const folders = new Set(
    bundles
      .flatMap(({ inputs }) => Object.keys(inputs))
      .flatMap((input) => /^[^:]*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []),
  );
  const sections = [...folders].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Record<
      string,
      string
    >;
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    const texts = files.map((file) => join(folder, file));
    if (texts.length === 0 && license.includes('Apache-2.0')) texts.push(APACHE_TEXT);
    return [`${name} (${license})`, ...texts.map((file) => readFileSync(file, 'utf8'))].join('\n\n');
  });
  return sections.join(`\n${'-'.repeat(80)}\n`);
}
