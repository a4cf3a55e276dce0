// Plain JavaScript, because it runs before anything is installed.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const read = (file) => (existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined);

const { dependencies, devDependencies } = read('package.json');
const { packages: locked } = read('package-lock.json');
const isInstalled = (name) =>
  read(`node_modules/${name}/package.json`)?.version === locked[`node_modules/${name}`].version;

if (!Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  // No dependency needs its install script, and ours would start a second build. The last two flags undo what an
  // outer `npm install --global` or `npm pack --dry-run` passes down.
  execSync('npm ci --ignore-scripts --include=dev --global=false --dry-run=false', {
    stdio: ['ignore', 2, 2],
  });
}
