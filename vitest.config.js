import { readdirSync } from 'node:fs';
import { defineConfig } from 'vitest/config';
import { isQuick } from './tools/build/quick-tests.js';

const notQuick = () =>
  ['packages', 'apps', 'tools']
    .flatMap((top) =>
      readdirSync(top, { recursive: true }).map((file) => `${top}/${file.replaceAll('\\', '/')}`),
    )
    .filter((file) => file.endsWith('.test.ts') && !isQuick(file));

export default defineConfig(({ mode }) => ({
  test: {
    include: ['{packages,apps,tools}/*/test/**/*.test.ts'],
    // These only stop a hang. No test asserts on speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // One more than a small machine has cores, because many tests wait on a server.
    maxWorkers: 3,
    // No test changes a module's state, and loading the packages anew for each file took a fifth of the time.
    isolate: false,
    tags: [{ name: 'slow', description: 'Takes over a second of CPU', skip: mode === 'quick' }],
    ...(mode === 'quick' && { exclude: notQuick(), maxWorkers: '100%', env: { BELLWETHER_QUICK: 'true' } }),
  },
}));
