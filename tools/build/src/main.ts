import { rm } from 'node:fs/promises';
import { bundleDashboard } from './dashboard.js';
import { compileKernels } from './kernels.js';
import { bundleForNode } from './node-bundle.js';

await rm('dist', { recursive: true, force: true });
await compileKernels();
await bundleForNode();
await bundleDashboard();
