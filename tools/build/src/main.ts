import { rm } from 'node:fs/promises';
import { bundleDashboard } from './dashboard.js';
import { compileKernels } from './kernels.js';
import { bundleForNode } from './node-bundle.js';
import { embedReportAssets } from './report-assets.js';

await rm('dist', { recursive: true, force: true });
await compileKernels();
await embedReportAssets();
await bundleForNode();
await bundleDashboard();
// Only the published package needs these, and they take longer than all the rest.
if (process.argv.includes('--declarations')) await (await import('./declarations.js')).bundleDeclarations();
