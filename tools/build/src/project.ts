// The build steps of one project, as Nx runs them.
import { rm } from 'node:fs/promises';
import { generateSources } from './generate.js';
import { bundleForNode } from './node-bundle.js';

const [step, project] = process.argv.slice(2);

if (step === 'generate') await generateSources(project);
else {
  await rm(`${project}/dist`, { recursive: true, force: true });
  await bundleForNode({ index: `${project}/src/index.ts` }, [project], `${project}/dist`);
}
