import { existsSync } from 'node:fs';
import { compileKernel } from './kernels.js';
import { embedReportAssets } from './report-assets.js';

/** Writes a project's `*.generated.ts` files, if it has any. */
export async function generateSources(project: string): Promise<void> {
  if (existsSync(`${project}/assembly`)) await compileKernel(project);
  if (existsSync(`${project}/src/report/browser`)) await embedReportAssets();
}
