import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'libsql';
import { Refusal } from '../threads/calls.js';

const FILE_NAME = 'bars.sqlite';
const SCHEMA_VERSION = 1;
/** "BELL". It tells our files from other programs' databases. */
const APPLICATION_ID = 0x42454c4c;

const SCHEMA = `
  CREATE TABLE symbols (
    id INTEGER PRIMARY KEY,
    symbol TEXT NOT NULL UNIQUE,
    market TEXT NOT NULL
  );
  CREATE TABLE bars (
    symbol INTEGER NOT NULL REFERENCES symbols,
    time INTEGER NOT NULL, -- the bar's start, in epoch milliseconds
    open REAL NOT NULL, high REAL NOT NULL, low REAL NOT NULL, close REAL NOT NULL, volume REAL NOT NULL,
    PRIMARY KEY (symbol, time)
  ) WITHOUT ROWID;
  PRAGMA application_id = ${APPLICATION_ID};
  PRAGMA user_version = ${SCHEMA_VERSION};`;

/** libsql's own wrapper hides a full disk behind the failure of its ROLLBACK, which SQLite has already done. */
export function transaction(db: Database.Database, work: () => void): void {
  db.exec('BEGIN IMMEDIATE');
  try {
    work();
    db.exec('COMMIT');
  } catch (error) {
    if (db.inTransaction) db.exec('ROLLBACK');
    throw error;
  }
}

function damaged(path: string, cause: string): Refusal {
  return new Refusal(
    `${path} is damaged, or is not Bellwether's (${cause}). It was left as it is: ` +
      'restore it from a backup, or move it away to start afresh.',
  );
}

function prepare(db: Database.Database, path: string): void {
  const first = (sql: string): unknown => (db.prepare(sql).raw().all() as unknown[][])[0][0];

  // The lock is the operating system's: it is held until the process ends, however it ends.
  db.exec('PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT');

  const isNew = first('SELECT count(*) FROM sqlite_schema') === 0;
  const version = Number(first('PRAGMA user_version'));
  if (version > SCHEMA_VERSION) {
    throw new Refusal(
      `${path} has schema version ${version}, and this release reads up to ${SCHEMA_VERSION}. ` +
        'Upgrade Bellwether, or choose another --data-dir.',
    );
  }
  if (!isNew && first('PRAGMA application_id') !== APPLICATION_ID) throw damaged(path, 'unknown tables');
  const check = String(first('PRAGMA quick_check(1)'));
  if (check !== 'ok') throw damaged(path, check.replaceAll('\n', ' '));

  // FULL: a commit is on the disk, and not only with the operating system, before a bar is acknowledged.
  db.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL');
  if (isNew) transaction(db, () => db.exec(SCHEMA));
}

/** Opens or creates the database in a folder, and locks it. A file that cannot be trusted is refused unchanged. */
export function openDatabase(folder: string): Database.Database {
  const path = join(folder, FILE_NAME);
  let db: Database.Database | undefined;
  try {
    mkdirSync(folder, { recursive: true });
    db = new Database(path);
    prepare(db, path);
    return db;
  } catch (error) {
    db?.close();
    if (error instanceof Refusal) throw error;
    const { code = '', message } = error as NodeJS.ErrnoException;
    if (code.startsWith('SQLITE_BUSY')) {
      throw new Refusal(
        `${folder} is in use by another server. Stop that one, or choose another --data-dir.`,
      );
    }
    if (/^SQLITE_(CORRUPT|NOTADB)/.test(code)) throw damaged(path, message);
    throw new Refusal(
      `${path} cannot be opened (${message}). --data-dir must be a folder that can be written, on a disk with room.`,
    );
  }
}
