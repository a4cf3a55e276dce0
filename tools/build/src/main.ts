import { rm } from 'node:fs/promises';
import { bundleForNode } from './node-bundle.js';

await rm('dist', { recursive: true, force: true });
await bundleForNode();
