// Bundles each entry point's types, without what is marked as internal. Only the published package needs them.
import { resolve } from 'node:path';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import { ENTRY_POINTS } from './entry-points.js';
import { THIRD_PARTY } from './node-bundle.js';

// Reached through node_modules, each file of a package would get its own compiler program, which exhausts memory.
const paths = { '@bellwether/*': [resolve('packages/*/src/index.ts')] };
const bundle = await rollup({
  input: ENTRY_POINTS,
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
