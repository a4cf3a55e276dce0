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
