import { memoise } from '@bellwether/core-math';
import type Database from 'libsql';
import { dayOf, type Cursor, type Entry, type Shelf } from '../archive.js';
import type { Span } from '../symbol-input.js';
import { transaction } from './database.js';

/** An archive's entries in one file. */
export type EntryRows = {
  newestAt: (shelf: Shelf, symbol: string, time: number) => Uint8Array | undefined;
  putEntry: (shelf: Shelf, symbol: string, time: number, bytes: Uint8Array) => void;
  lastTime: (shelf: Shelf, symbol: string) => number | undefined;
  entries: (shelf: Shelf, symbol: string, span: Span, after: Cursor) => Entry[];
  pruneEntries: (shelf: Shelf, symbol: string, before: number) => void;
};

/** So few hold up no write for long. */
const ENTRIES_A_CALL = 16;
const OWN = 'FROM entries WHERE shelf = ? AND symbol = ?';

export function entryRows(db: Database.Database): EntryRows {
  const prepared = memoise((sql: string) => db.prepare(sql));
  const rows = <Row>(sql: string, ...values: unknown[]): Row[] => prepared(sql).raw().all(values) as Row[];
  const run = (sql: string, ...values: unknown[]): void => void prepared(sql).run(values);

  return {
    newestAt: (shelf, symbol, time) =>
      rows<[Uint8Array]>(
        `SELECT bytes ${OWN} AND day = ? AND time = ? ORDER BY sequence DESC LIMIT 1`,
        shelf,
        symbol,
        dayOf(time),
        time,
      ).at(0)?.[0],

    putEntry: (shelf, symbol, time, bytes) =>
      transaction(db, () => {
        const place = [shelf, symbol, dayOf(time), time];
        if (shelf !== 'chains') run(`DELETE ${OWN} AND day = ? AND time = ?`, ...place);
        run(
          'INSERT INTO entries (shelf, symbol, day, time, bytes) VALUES (?, ?, ?, ?, ?)',
          ...place,
          Buffer.from(bytes),
        );
      }),

    lastTime: (shelf, symbol) =>
      rows<[number]>(`SELECT time ${OWN} ORDER BY day DESC, sequence DESC LIMIT 1`, shelf, symbol).at(0)?.[0],

    entries: (shelf, symbol, { from, to }, after) =>
      rows<[number, number, number, Uint8Array]>(
        `SELECT day, sequence, time, bytes ${OWN} AND (day, sequence) > (?, ?) AND day <= ? AND time BETWEEN ? AND ?
         ORDER BY day, sequence LIMIT ${ENTRIES_A_CALL}`,
        ...[shelf, symbol, after.day, after.sequence, dayOf(to), from, to],
      ).map(([day, sequence, time, bytes]) => ({ day, sequence, time, bytes })),

    pruneEntries: (shelf, symbol, before) => run(`DELETE ${OWN} AND day < ?`, shelf, symbol, dayOf(before)),
  };
}
