import { readdirSync } from 'node:fs';
import { basename } from 'node:path';

const FOLDER = 'packages/bellwether/src';

/** The source of each entry point, by its name: `bellwether/NAME` is `dist/NAME.js`. */
export const ENTRY_POINTS: Record<string, string> = Object.fromEntries(
  readdirSync(FOLDER)
    .filter((file) => file.endsWith('.ts'))
    .map((file) => [basename(file, '.ts'), `${FOLDER}/${file}`]),
);
