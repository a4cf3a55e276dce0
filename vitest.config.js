import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';

const { paths } = JSON.parse(readFileSync('tsconfig.base.json', 'utf8')).compilerOptions;
const alias = Object.fromEntries(Object.entries(paths).map(([name, [file]]) => [name, resolve(file)]));

export default defineConfig({
  resolve: { alias },
  test: {
    include: ['{packages,apps,tools}/*/test/**/*.test.ts'],
    // These only stop a hang. No test asserts on speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    // No test changes a module's state, and loading the packages anew for each file took a fifth of the time.
    isolate: false,
  },
});
