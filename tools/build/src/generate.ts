// Writes every `*.generated.ts` file.
import { existsSync } from 'node:fs';
import { compileKernel } from './kernels.js';
import { PROJECTS } from './projects.js';
import { embedReportAssets } from './report-assets.js';

const withKernels = PROJECTS.filter((project) => existsSync(`${project}/assembly`));
await Promise.all([...withKernels.map(compileKernel), embedReportAssets()]);
