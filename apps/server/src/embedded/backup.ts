import { closeSync, existsSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '@bellwether/core-math';
import type Database from 'libsql';
import { messageOf } from '../failure.js';
import { openToRead } from './database.js';
import { RECORD_FILE, STORE_FILE } from './schema.js';

function copyTo(db: Database.Database, path: string): void {
  rmSync(path, { force: true });
  db.prepare('VACUUM INTO ?').run([path]);
  const file = openSync(path, 'r+');
  fsyncSync(file);
  closeSync(file);
}

/** Copies each file of a store to another folder, as it is at one moment. A server that runs on it is not held up. */
export function backUp(from: string, to: string): void {
  // The record goes first, so that the copy has the bars behind each of its chains.
  const names = existsSync(join(from, RECORD_FILE)) ? [RECORD_FILE, STORE_FILE] : [STORE_FILE];
  const sources = names.map((name) => openToRead(from, name).db);
  if ([RECORD_FILE, STORE_FILE].some((name) => existsSync(join(to, name))))
    throw new InputError(`${to} holds a store already, which was left as it is. Give a new folder.`);

  // The copies take their names only once all are whole and on the disk.
  const partials = names.map((name) => resolve(to, `${name}.partial`));
  try {
    mkdirSync(to, { recursive: true });
    sources.forEach((db, index) => copyTo(db, partials[index]));
    names.forEach((name, index) => renameSync(partials[index], join(to, name)));
  } catch (error) {
    for (const partial of partials.filter((each) => existsSync(each))) rmSync(partial);
    throw new InputError(`The backup cannot be written to ${to} (${messageOf(error)}).`);
  } finally {
    for (const db of sources) db.close();
  }
}
