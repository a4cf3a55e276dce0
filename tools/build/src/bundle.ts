// Writes the published `dist/`, or the `dist/` of the one library that is named.
import { cp, rm } from 'node:fs/promises';
import { bundleDashboard } from './dashboard.js';
import { ENTRY_POINTS } from './entry-points.js';
import { bundleForNode } from './node-bundle.js';
import { PROJECTS } from './projects.js';

async function bundleLibrary(project: string): Promise<void> {
  await rm(`${project}/dist`, { recursive: true, force: true });
  await bundleForNode({ index: `${project}/src/index.ts` }, [project], `${project}/dist`);
}

async function bundlePackage(): Promise<void> {
  await rm('dist', { recursive: true, force: true });
  await bundleForNode({ bellwether: 'apps/cli/src/main.ts', ...ENTRY_POINTS }, PROJECTS, 'dist');
  await bundleDashboard();
  // For users to copy and extend.
  await cp('packages/market/src/calendar/exchanges', 'dist/calendars', { recursive: true });
  await cp('packages/protocol/schema', 'dist/schema', { recursive: true });
}

const library = process.argv.at(2);
await (library ? bundleLibrary(library) : bundlePackage());
