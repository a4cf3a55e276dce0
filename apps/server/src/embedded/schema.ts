import type Database from 'libsql';

export const STORE_FILE = 'bars.sqlite';
export const RECORD_FILE = 'record.sqlite';

/** "BELL". It tells our files from other programs' databases. */
export const APPLICATION_ID = 0x42454c4c;

function format1(db: Database.Database): void {
  db.exec(`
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
    PRAGMA application_id = ${APPLICATION_ID};`);
}

/**
 * Format 1 took a symbol in any Unicode normal form. Where it holds one in two, the composed form gets the bars that it
 * lacks, and the other's rows stay in the file, unread, so that nothing is lost where they disagree.
 */
function composeSymbols(db: Database.Database): void {
  const rename = db.prepare('UPDATE OR IGNORE symbols SET symbol = ? WHERE id = ?');
  const copy = db.prepare(`
    INSERT OR IGNORE INTO bars SELECT symbols.id, time, open, high, low, close, volume
    FROM bars, symbols WHERE bars.symbol = ? AND symbols.symbol = ? AND market = ?`);
  const symbols = db.prepare('SELECT id, symbol, market FROM symbols').raw().all();
  for (const [id, symbol, market] of symbols as [number, string, string][]) {
    const composed = symbol.normalize();
    if (composed !== symbol && rename.run([composed, id]).changes === 0) copy.run([id, composed, market]);
  }
}

function format2(db: Database.Database): void {
  db.exec(`
    ALTER TABLE symbols ADD COLUMN calendar TEXT; -- a user's own, as JSON
    CREATE TABLE withdrawals (
      symbol TEXT NOT NULL, -- by name, since they outlast a symbol's removal
      first INTEGER NOT NULL, last INTEGER NOT NULL, -- start times of bars, both included
      PRIMARY KEY (symbol, first, last)
    ) WITHOUT ROWID;
    CREATE TABLE events (
      layer TEXT NOT NULL, -- where it came from
      symbol TEXT, -- null: every symbol
      kind TEXT NOT NULL, time INTEGER NOT NULL, value REAL,
      projected INTEGER NOT NULL, withdrawn INTEGER NOT NULL
    );
    CREATE INDEX events_by_layer ON events (layer);`);
  composeSymbols(db);
}

/** The record's file has these tables alone. In the store, the entries are market quotes. */
export function format3(db: Database.Database): void {
  db.exec(`
    CREATE TABLE entries (
      sequence INTEGER PRIMARY KEY AUTOINCREMENT,
      shelf TEXT NOT NULL, symbol TEXT NOT NULL,
      day INTEGER NOT NULL, time INTEGER NOT NULL, -- days and milliseconds since 1970, in UTC
      bytes BLOB NOT NULL -- see record/compress.ts
    );
    CREATE INDEX entries_in_order ON entries (shelf, symbol, day, sequence, time);
    CREATE TABLE origin (kind TEXT NOT NULL); -- one row: live, replayed or synthetic
    INSERT INTO origin VALUES ('live');`);
}

/** Each step takes a store to the next format. A new store goes through them all, as an old one would. */
export const MIGRATIONS = [format1, format2, format3];
