import { statfsSync } from 'node:fs';
import { resolve } from 'node:path';
import Database from 'libsql';
import type { FeedKind } from '../listing.js';
import { formatFor, openToRead, refusalOf, transaction, type Purpose } from './database.js';
import { entryRows, type EntryRows } from './entry-rows.js';
import { APPLICATION_ID, format3, MIGRATIONS, RECORD_FILE } from './schema.js';

/** The record stops while the disk has less than this left, so that bars can still be stored. */
const RESERVE_BYTES = 64 * 2 ** 20;

export type RecordFile = EntryRows & { open: () => void; close: () => void };

function openToRecord(path: string, kind: FeedKind): { db: Database.Database; format: number } {
  try {
    const db = new Database(path);
    const format = formatFor(db, path, kind);
    // NORMAL: a power cut may lose the newest chains, which leaves a marked gap, but tears none.
    db.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA wal_autocheckpoint = 250');
    if (format === 0) {
      transaction(db, () => {
        format3(db);
        db.prepare('UPDATE origin SET kind = ?').run([kind]);
        db.exec(`PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${MIGRATIONS.length}`);
      });
    }
    return { db, format: MIGRATIONS.length };
  } catch (error) {
    throw refusalOf(error, path);
  }
}

/** The chains that a server has recorded. The store beside it holds the folder's lock. */
export function openRecord(folder: string, purpose: Purpose): RecordFile {
  const { db, format } =
    purpose === 'reading'
      ? openToRead(folder, RECORD_FILE)
      : openToRecord(resolve(folder, RECORD_FILE), purpose);
  const rows = entryRows(db);
  return {
    ...rows,
    // A server that was killed as it first started may have left the file empty.
    ...(format === 0 && { entries: () => [] }),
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
