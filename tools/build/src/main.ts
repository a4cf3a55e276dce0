import { cp, readdir, rm } from 'node:fs/promises';
import { bundleDashboard } from './dashboard.js';
import { ENTRY_POINTS } from './entry-points.js';
import { generateSources } from './generate.js';
import { bundleForNode } from './node-bundle.js';

await rm('dist', { recursive: true, force: true });
await Promise.all((await readdir('packages')).map((name) => generateSources(`packages/${name}`)));
await bundleForNode({ bellwether: 'apps/cli/src/main.ts', ...ENTRY_POINTS }, ['apps', 'packages'], 'dist');
await bundleDashboard();
// For users to copy and extend.
await cp('packages/market/src/calendar/exchanges', 'dist/calendars', { recursive: true });
// Only the published package needs these, and they take longer than all the rest.
if (process.argv.includes('--declarations')) await (await import('./declarations.js')).bundleDeclarations();
