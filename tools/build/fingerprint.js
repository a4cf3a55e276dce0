// Prints what the tests depend on outside the checkout, so that Nx runs them again when it changes.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';

function stamp(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  return `${path} ${stats?.size} ${stats?.mtimeMs}`;
}

const data = process.env.BELLWETHER_DATA;
const files =
  data && existsSync(data) ? readdirSync(data, { recursive: true }).map((file) => join(data, file)) : [];
// A folder's time changes when a program in it is installed, replaced or removed.
const programs = [...process.env.PATH.split(delimiter), '/usr/sbin'].filter(
  (folder) => !folder.includes('node_modules'),
);
const settings = Object.entries(process.env).filter(([name]) =>
  /^(CI|TZ|NODE_PATH|NODE_OPTIONS|BELLWETHER_.*)$/.test(name),
);
const binding = process.env.BELLWETHER_TFJS_NODE ?? [];

console.log([...settings, ...files.concat(programs, binding).map(stamp)].sort().join('\n'));
