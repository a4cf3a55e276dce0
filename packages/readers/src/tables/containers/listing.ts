import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '@bellwether/core-math';
import { plural } from '@bellwether/market';
import { FILE_LIMITS } from '../limits.js';

const TABLE_NAME = /\.(csv|tsv|txt|dat|json|jsonl|ndjson|gz|zip|parquet|pq|xlsx|xlsm)$/i;

/** What systems leave beside a user's files: .DS_Store, __MACOSX, Excel's ~$ locks and Spark's _SUCCESS. */
const HIDDEN = /(^|\/)(\.|__MACOSX|~\$|_SUCCESS)/;

const collator = new Intl.Collator('en', { numeric: true });

export function checkFileCount(count: number): void {
  if (count > FILE_LIMITS.files) {
    throw new InputError(
      `It holds over the limit of ${plural(FILE_LIMITS.files, 'file')}. Join them, or name fewer.`,
    );
  }
}

/** Which of the files in a folder or an archive are tables, in order of name, and which are not. A lone file is tried. */
export function sortOut(names: readonly string[]): { tables: string[]; others: string[] } {
  const shown = names.filter((name) => !HIDDEN.test(name)).sort((a, b) => collator.compare(a, b));
  const isTable = (name: string): boolean => shown.length === 1 || TABLE_NAME.test(name);
  return { tables: shown.filter(isTable), others: shown.filter((name) => !isTable(name)) };
}

/** The files in a folder and below it, by their paths from it. Links to folders are not followed. */
export async function filesIn(folder: string): Promise<string[]> {
  const files: string[] = [];
  const folders = [''];
  for (const inner of folders) {
    for (const entry of await readdir(join(folder, inner), { withFileTypes: true })) {
      const path = inner + entry.name;
      if (HIDDEN.test(entry.name)) continue;
      if (entry.isDirectory()) folders.push(`${path}/`);
      else if (entry.isFile() || (await stat(join(folder, path))).isFile()) files.push(path);
      checkFileCount(files.length + folders.length - 1);
    }
  }
  return files;
}
