import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** What shows that a test starts a process, opens a socket or reads the build. */
const SLOW =
  /\b(startServer|spawnServer|LocalBroker|launchChromium|MockProvider|openSocket|runBellwether|bellwetherPath)\b|'(node:(child_process|http2?|https|net|tls)|ws)'|\bdist\//;

/** A test is quick unless it, or a helper that it imports by path, is slow. The product's own source is not searched. */
export function isQuick(file, seen = new Set()) {
  if (seen.has(file) || !existsSync(file) || /^(packages|apps).[\w-]+.src\b/.test(file)) return true;
  seen.add(file);
  const text = readFileSync(file, 'utf8');
  const helpers = [...text.matchAll(/from '(\..*)\.js'/g)].map(([, path]) =>
    join(dirname(file), `${path}.ts`),
  );
  return !SLOW.test(text) && helpers.every((helper) => isQuick(helper, seen));
}
