import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '@bellwether/core-math';
import Database from 'libsql';
import { APPLICATION_ID, MIGRATIONS } from './schema.js';

export const FILE_NAME = 'bars.sqlite';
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
export function checkedFormat(db: Database.Database, path: string): number {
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
  const check = String(first('PRAGMA quick_check(1)'));
  if (check !== 'ok') throw damaged(path, check.replaceAll('\n', ' '));
  return version;
}

/** What a user can do about a failure to open the store in a folder. */
export function refusalOf(error: unknown, folder: string): InputError {
  if (error instanceof InputError) return error;
  const path = join(folder, FILE_NAME);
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

function prepare(db: Database.Database, path: string): void {
  const format = checkedFormat(db, path);
  // FULL: a commit is on the disk, and not only with the operating system, before a bar is acknowledged.
  // On macOS that takes fullfsync as well: https://sqlite.org/pragma.html#pragma_fullfsync
  db.exec(`PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON`);
  db.exec(`PRAGMA busy_timeout = ${BUSY_MS}`);
  if (format === MIGRATIONS.length) return;
  transaction(db, () => {
    for (const migrate of MIGRATIONS.slice(format)) migrate(db);
    db.exec(`PRAGMA user_version = ${MIGRATIONS.length}`);
  });
}

/**
 * Opens or creates the database in a folder, in the newest format. A file that cannot be trusted is refused unchanged.
 * The lock is on a file of its own, so that a backup can read the database while no second server can open it.
 */
export function openDatabase(folder: string): { db: Database.Database; lock: Database.Database } {
  const path = join(folder, FILE_NAME);
  let db: Database.Database | undefined;
  let lock: Database.Database | undefined;
  try {
    mkdirSync(folder, { recursive: true });
    lock = new Database(join(folder, LOCK_NAME));
    // The lock is the operating system's: it is held until the process ends, however it ends.
    lock.exec('PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE');
    db = new Database(path);
    prepare(db, path);
    return { db, lock };
  } catch (error) {
    db?.close();
    lock?.close();
    throw refusalOf(error, folder);
  }
}
