import { InputError, memoise } from '@bellwether/core-math';
import type { Bar, CalendarDefinition, MarketSpec } from '@bellwether/market';
import type { BarChange, Span } from '../symbol-input.js';
import type { KeptEvent, Layer } from '../events/layers.js';
import type { FeedKind } from '../listing.js';
import { kindOf, openToRead, openToWrite, transaction, type Purpose } from './database.js';
import { entryRows, type EntryRows } from './entry-rows.js';
import { loadEvents, saveEvents } from './event-rows.js';
import { STORE_FILE } from './schema.js';

type Layers = ReadonlyMap<Layer, readonly KeptEvent[]>;

export type Store = EntryRows & {
  kind: () => FeedKind;
  /** Every symbol that has been stored. */
  symbols: () => { symbol: string; market: MarketSpec }[];
  /** A symbol's newest bars, oldest first. */
  load: (symbol: string, market: MarketSpec, limit: number) => Bar[];
  /** The first bars of a span. */
  bars: (symbol: string, span: Span, limit: number) => Bar[];
  withdrawn: (symbol: string) => Span[];
  /** All or nothing, and on the disk when it returns. It counts the bars that it wrote or removed. */
  save: (symbol: string, market: MarketSpec, change: BarChange) => number;
  /** Deletes all but a symbol's newest bars. */
  prune: (symbol: string, kept: number) => void;
  /** Forgets a symbol that has no bars, and its market quotes. */
  remove: (symbol: string) => void;
  events: () => Layers;
  /** Replaces these layers, all or nothing. */
  saveEvents: (layers: Layers) => void;
  close: () => void;
};

const SYMBOL_ID = '(SELECT id FROM symbols WHERE symbol = ?)';

const ADD_SYMBOL = `
  INSERT INTO symbols (symbol, market, calendar) VALUES (?, ?, ?)
  ON CONFLICT (symbol) DO UPDATE SET calendar = excluded.calendar WHERE calendar IS NOT excluded.calendar`;
const PUT_BAR = `INSERT OR REPLACE INTO bars VALUES (${SYMBOL_ID}, ?, ?, ?, ?, ?, ?)`;
const BARS_OF = `SELECT time, open, high, low, close, volume FROM bars WHERE symbol = ${SYMBOL_ID}`;

const barOf = ([time, open, high, low, close, volume]: number[]): Bar => ({
  time,
  open,
  high,
  low,
  close,
  volume,
});

const nameOf = (market: MarketSpec): string => (typeof market === 'string' ? market : market.name);

/** How to name the market of a stored symbol, if it is not this one. A calendar's holidays and hours may change. */
function otherMarket([name, json]: [string, string | null], market: MarketSpec): string | undefined {
  const zone = json && (JSON.parse(json) as CalendarDefinition).zone;
  if (name === nameOf(market) && (!zone || typeof market === 'string' || zone === market.zone))
    return undefined;
  return `the ${name} market. Give ${zone ? `its calendar, in ${zone}, as --market` : `--market ${name}`}`;
}

/** Every bar, event and market quote that the server has taken, in SQLite. Its calls block, so it runs on a thread of its own. */
export function openStore(folder: string, purpose: Purpose = 'live'): Store {
  const { db, lock, format } =
    purpose === 'reading' ? openToRead(folder, STORE_FILE) : openToWrite(folder, purpose);
  const prepared = memoise((sql: string) => db.prepare(sql));
  const rows = <Row>(sql: string, ...values: unknown[]): Row[] => prepared(sql).raw().all(values) as Row[];
  const run = (sql: string, values: unknown[]): number => prepared(sql).run(values).changes;

  // A store that is only read stays in its format, and so may lack a table or a column.
  return {
    ...entryRows(db),
    ...(format < 3 && { entries: () => [] }),

    kind: () => kindOf(db, format),

    // Any other form of a name is what a migration left behind.
    symbols: () =>
      rows<[number, string, string, string?]>('SELECT * FROM symbols ORDER BY id')
        .map(([, symbol, name, json]) => ({ symbol, market: (json ? JSON.parse(json) : name) as MarketSpec }))
        .filter(({ symbol }) => format < 2 || symbol === symbol.normalize()),

    bars: (symbol, { from, to }, limit) =>
      rows<number[]>(
        `${BARS_OF} AND time BETWEEN ? AND ? ORDER BY time LIMIT ?`,
        symbol,
        from,
        to,
        limit,
      ).map(barOf),

    load(symbol, market, limit) {
      const other = rows<[string, string | null]>(
        'SELECT market, calendar FROM symbols WHERE symbol = ?',
        symbol,
      )
        .map((stored) => otherMarket(stored, market))
        .at(0);
      if (other)
        throw new InputError(`${folder} holds ${symbol} as bars of ${other}, or another --data-dir.`);
      return rows<number[]>(`${BARS_OF} ORDER BY time DESC LIMIT ?`, symbol, limit).map(barOf).reverse();
    },

    withdrawn: (symbol) =>
      rows<number[]>('SELECT first, last FROM withdrawals WHERE symbol = ?', symbol).map(([from, to]) => ({
        from,
        to,
      })),

    save: (symbol, market, change) =>
      transaction(db, () => {
        if (change.kind === 'withdrawal') {
          const span = [symbol, change.span.from, change.span.to];
          run('INSERT OR IGNORE INTO withdrawals VALUES (?, ?, ?)', span);
          return run(`DELETE FROM bars WHERE symbol = ${SYMBOL_ID} AND time BETWEEN ? AND ?`, span);
        }
        run(ADD_SYMBOL, [symbol, nameOf(market), typeof market === 'string' ? null : JSON.stringify(market)]);
        for (const { time, open, high, low, close, volume } of change.bars) {
          run(PUT_BAR, [symbol, time, open, high, low, close, volume]);
        }
        return change.bars.length;
      }),

    prune(symbol, kept) {
      const oldestKept = `SELECT time FROM bars WHERE symbol = ${SYMBOL_ID} ORDER BY time DESC LIMIT 1 OFFSET ?`;
      db.prepare(`DELETE FROM bars WHERE symbol = ${SYMBOL_ID} AND time < (${oldestKept})`).run([
        symbol,
        symbol,
        kept - 1,
      ]);
    },

    remove: (symbol) =>
      transaction(db, () => {
        for (const table of ['symbols', 'entries']) run(`DELETE FROM ${table} WHERE symbol = ?`, [symbol]);
      }),

    events: () => (format < 2 ? new Map() : loadEvents(db)),
    saveEvents: (layers) => transaction(db, () => saveEvents(db, layers)),

    close() {
      // Leaves one self-contained file, ready to be copied.
      if (lock) db.exec('PRAGMA wal_checkpoint(TRUNCATE)');
      db.close();
      lock?.close();
    },
  };
}
