import { closeSync, existsSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '@bellwether/engine';
import Database from 'libsql';
import { messageOf } from '../failure.js';
import { checkedFormat, FILE_NAME, refusalOf } from './database.js';

/** The copy takes its name only once it is whole and on the disk. */
function copyTo(db: Database.Database, folder: string): void {
  const partial = join(folder, `${FILE_NAME}.partial`);
  mkdirSync(folder, { recursive: true });
  rmSync(partial, { force: true });
  try {
    db.prepare('VACUUM INTO ?').run([partial]);
    const file = openSync(partial, 'r+');
    fsyncSync(file);
    closeSync(file);
    renameSync(partial, join(folder, FILE_NAME));
  } finally {
    rmSync(partial, { force: true });
  }
}

/** Copies the store in one folder to another, as it is at one moment. A server that runs on it is not held up. */
export function backUp(from: string, to: string): void {
  const source = resolve(from, FILE_NAME);
  if (!existsSync(source)) throw new InputError(`${from} holds no ${FILE_NAME}. Give a server's --data-dir.`);
  if (existsSync(join(to, FILE_NAME)))
    throw new InputError(`${to} holds a store already, which was left as it is. Give a new folder.`);

  let db: Database.Database;
  try {
    db = new Database(source);
    checkedFormat(db, source);
  } catch (error) {
    throw refusalOf(error, from);
  }
  try {
    copyTo(db, resolve(to));
  } catch (error) {
    throw new InputError(`The backup cannot be written to ${to} (${messageOf(error)}).`);
  } finally {
    db.close();
  }
}
