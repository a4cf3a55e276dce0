import { existsSync, mkdirSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { InputError } from '@bellwether/core-math';
import Database from 'libsql';
import type { FeedKind } from '../listing.js';
import { APPLICATION_ID, MIGRATIONS, RECORD_FILE, STORE_FILE } from './schema.js';

/** What the bars that are to be written are, or that nothing is. */
export type Purpose = FeedKind | 'reading';

interface Opened {
  readonly db: Database.Database;
  readonly format: number;
  readonly lock?: Database.Database;
}

const LOCK_NAME = 'server.lock';
/** How long a write waits for another program that has the file open. */
const BUSY_MS = 5000;

/** libsql's own wrapper hides a full disk behind the failure of its ROLLBACK, which SQLite has already done. */
export function transaction<T>(db: Database.Database, work: () => T): T {
  db.exec('BEGIN IMMEDIATE');
  try {
    const result = work();
    db.exec('COMMIT');
    return result;
  } catch (error) {
    if (db.inTransaction) db.exec('ROLLBACK');
    throw error;
  }
}

function damaged(path: string, cause: string): InputError {
  return new InputError(
    `${path} is damaged, or is not Bellwether's (${cause}). It was left as it is: ` +
      'restore it from a backup, or move it away to start afresh.',
  );
}

/** The format of a file that can be trusted, or 0 if it is empty. */
function checkedFormat(db: Database.Database, path: string): number {
  const first = (sql: string): unknown => (db.prepare(sql).raw().all() as unknown[][])[0][0];
  const version = Number(first('PRAGMA user_version'));
  if (version > MIGRATIONS.length) {
    throw new InputError(
      `${path} has schema version ${version}, and this release reads up to ${MIGRATIONS.length}. ` +
        'Upgrade Bellwether, or choose another --data-dir.',
    );
  }
  if (first('SELECT count(*) FROM sqlite_schema') === 0) return 0;
  if (first('PRAGMA application_id') !== APPLICATION_ID) throw damaged(path, 'unknown tables');
  // A year's record is too large to check at every start. A damaged page of it fails when it is read.
  if (basename(path) === RECORD_FILE) return version;
  const check = String(first('PRAGMA quick_check(1)'));
  if (check !== 'ok') throw damaged(path, check.replaceAll('\n', ' '));
  return version;
}

/** What a user can do about a failure to open a file of the store. */
export function refusalOf(error: unknown, path: string): InputError {
  if (error instanceof InputError) return error;
  const folder = dirname(path);
  const { code = '', message } = error as NodeJS.ErrnoException;
  if (code.startsWith('SQLITE_BUSY'))
    return new InputError(
      `${folder} is in use by another server. Stop that one, or choose another --data-dir.`,
    );
  if (/^SQLITE_(CORRUPT|NOTADB)/.test(code)) return damaged(path, message);
  return new InputError(
    `${path} cannot be opened (${message}). --data-dir must be a folder that can be written, on a disk with room.`,
  );
}

/** Before format 3 only live bars were ever stored. */
export function kindOf(db: Database.Database, format: number): FeedKind {
  return format < 3 ? 'live' : (db.prepare('SELECT kind FROM origin').raw().all() as FeedKind[][])[0][0];
}

/** The format of a file that may take a kind of bars, or what is priced from them. */
export function formatFor(db: Database.Database, path: string, kind: FeedKind): number {
  const format = checkedFormat(db, path);
  const stored = format === 0 ? kind : kindOf(db, format);
  if (stored === kind) return format;
  throw new InputError(
    `${path} is of ${stored} bars, and ${kind} ones may not be mixed with them. It was left as it is: choose another --data-dir.`,
  );
}

function prepare(db: Database.Database, path: string, kind: FeedKind): void {
  const format = formatFor(db, path, kind);
  // FULL: a commit is on the disk, and not only with the operating system, before a bar is acknowledged.
  // On macOS that takes fullfsync as well: https://sqlite.org/pragma.html#pragma_fullfsync
  db.exec(`PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON`);
  db.exec(`PRAGMA busy_timeout = ${BUSY_MS}`);
  if (format === MIGRATIONS.length) return;
  transaction(db, () => {
    for (const migrate of MIGRATIONS.slice(format)) migrate(db);
    db.prepare('UPDATE origin SET kind = ?').run([kind]);
    db.exec(`PRAGMA user_version = ${MIGRATIONS.length}`);
  });
}

/** A file as it is, in whatever format, beside any server that runs on it. */
export function openToRead(folder: string, name: string): Opened {
  const path = resolve(folder, name);
  if (!existsSync(path)) throw new InputError(`${folder} holds no ${name}. Give a server's --data-dir.`);
  try {
    const db = new Database(path);
    db.exec(`PRAGMA busy_timeout = ${BUSY_MS}`);
    return { db, format: checkedFormat(db, path) };
  } catch (error) {
    throw refusalOf(error, path);
  }
}

/**
 * Opens or creates the database in a folder, in the newest format. A file that cannot be trusted is refused unchanged.
 * The lock is on a file of its own, so that a backup can read the database while no second server can open it.
 */
export function openToWrite(folder: string, kind: FeedKind): Opened {
  const path = resolve(folder, STORE_FILE);
  let db: Database.Database | undefined;
  let lock: Database.Database | undefined;
  try {
    mkdirSync(folder, { recursive: true });
    lock = new Database(resolve(folder, LOCK_NAME));
    // The lock is the operating system's: it is held until the process ends, however it ends.
    lock.exec('PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE');
    db = new Database(path);
    prepare(db, path, kind);
    return { db, lock, format: MIGRATIONS.length };
  } catch (error) {
    db?.close();
    lock?.close();
    throw refusalOf(error, path);
  }
}
