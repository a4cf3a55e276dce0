import { statfsSync } from 'node:fs';
import { resolve } from 'node:path';
import Database from 'libsql';
import { checkedFormat, openToRead, refusalOf, transaction, type Purpose } from './database.js';
import { entryRows, type EntryRows } from './entry-rows.js';
import { APPLICATION_ID, ENTRIES, MIGRATIONS, RECORD_FILE } from './schema.js';

/** The record stops while the disk has less than this left, so that bars can still be stored. */
const RESERVE_BYTES = 64 * 2 ** 20;

export type RecordFile = EntryRows & { open: () => void; close: () => void };

function openToRecord(path: string): Database.Database {
  try {
    const db = new Database(path);
    const isNew = checkedFormat(db, path) === 0;
    // NORMAL: a power cut may lose the newest chains, which leaves a marked gap, but tears none.
    db.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA wal_autocheckpoint = 250');
    const create = `${ENTRIES} PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${MIGRATIONS.length}`;
    if (isNew) transaction(db, () => db.exec(create));
    return db;
  } catch (error) {
    throw refusalOf(error, path);
  }
}

/** The chains that a server has recorded. The store beside it holds the folder's lock. */
export function openRecord(folder: string, purpose: Purpose): RecordFile {
  const db =
    purpose === 'reading' ? openToRead(folder, RECORD_FILE).db : openToRecord(resolve(folder, RECORD_FILE));
  const rows = entryRows(db);
  return {
    ...rows,
    open: () => undefined,
    putEntry(...entry) {
      const { bavail, bsize } = statfsSync(folder);
      if (bavail * bsize < RESERVE_BYTES)
        throw new Error(`the disk has under ${RESERVE_BYTES / 2 ** 20} MiB left`);
      rows.putEntry(...entry);
    },
    close() {
      if (purpose !== 'reading') db.exec('PRAGMA wal_checkpoint(TRUNCATE)');
      db.close();
    },
  };
}
