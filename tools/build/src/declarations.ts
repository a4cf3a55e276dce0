// Bundles each entry point's types, without what is marked as internal. Only the published package needs them.
import { resolve } from 'node:path';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import { ENTRY_POINTS } from './entry-points.js';
import { THIRD_PARTY } from './node-bundle.js';

// Reached through node_modules, each file of a package would get its own compiler program, which exhausts memory.
const paths = { '@bellwether/*': [resolve('packages/*/src/index.ts')] };
/**
 * A user's compiler cannot name a type that no entry point exports, and the plugin warns of each. It also lists
 * `NAME$1`, the function behind a guarded `NAME`, whose type needs no name.
 */
function namesOnlyFunctions(message: string): boolean {
  const names = /no public re-export: (.*?)\. /.exec(message)?.[1].split(', ');
  return names?.every((name) => /^[a-z]\w*\$\d$/.test(name)) ?? false;
}

const bundle = await rollup({
  input: ENTRY_POINTS,
  onwarn: ({ message }) => {
    if (!namesOnlyFunctions(message)) console.warn(`warning: ${message}`);
  },
  external: (id, importer) => importer !== undefined && THIRD_PARTY.test(id),
  plugins: [dts({ tsconfig: 'tsconfig.json', compilerOptions: { stripInternal: true, paths } })],
});
await bundle.write({
  dir: 'dist',
  entryFileNames: '[name].d.ts',
  chunkFileNames: 'types-[hash].d.ts',
  banner: ({ imports }) =>
    imports.some((id) => id.startsWith('node:')) ? '/// <reference types="node" />' : '',
});
