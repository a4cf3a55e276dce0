// Plain JavaScript, because it runs before anything is installed.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const read = (file) => (existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined);

const { packages: locked } = read('package-lock.json');
const needed = Object.entries(locked)
  .filter(([folder]) => !folder.includes('node_modules'))
  .flatMap(([, { dependencies, devDependencies }]) => Object.keys({ ...dependencies, ...devDependencies }));

function isInstalled(name) {
  const manifest = read(`node_modules/${name}/package.json`);
  return manifest !== undefined && manifest.version === locked[`node_modules/${name}`].version;
}

if (!needed.every(isInstalled)) {
  // No dependency needs its install script, and ours would start a second build. The last two flags undo what an
  // outer `npm install --global` or `npm pack --dry-run` passes down.
  execSync('npm ci --ignore-scripts --include=dev --global=false --dry-run=false', {
    stdio: ['ignore', 2, 2],
  });
}
