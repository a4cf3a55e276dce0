import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';

interface Skippable {
  skip(note: string): never;
}

/** A user's machine may lack data or programs. CI may not. */
function lacking(test: Skippable, what: string): never {
  if (process.env.CI) throw new Error(`CI must provide ${what}`);
  process.stderr.write(`skipped: needs ${what}\n`);
  return test.skip(`needs ${what}`);
}

/** The path of a file of real market data under `BELLWETHER_DATA`. Pass the test's context. */
export function needData(test: Skippable, file: string): string {
  if (process.env.BELLWETHER_QUICK) test.skip('real data is slow to work through');
  const folder = process.env.BELLWETHER_DATA;
  const path = folder ? resolve(folder, file) : undefined;
  return path && existsSync(path) ? path : lacking(test, `${file} under BELLWETHER_DATA`);
}

/** The path of a program on `PATH`, under any of its names. Pass the test's context. */
export function needProgram(test: Skippable, ...names: string[]): string {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  const candidates = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  return candidates.find(existsSync) ?? lacking(test, `${names[0]} on PATH`);
}

/** The `node_modules` that `.ci/install-tfjs-node` made, to set as `NODE_PATH`. Pass the test's context. */
export function needTfjsNode(test: Skippable): string {
  const folder = process.env.BELLWETHER_TFJS_NODE;
  const path = folder ? resolve(folder, 'node_modules') : undefined;
  return path && existsSync(path) ? path : lacking(test, 'tfjs-node under BELLWETHER_TFJS_NODE');
}
