import { resolve } from 'node:path';
import { InputError } from '@bellwether/core-math';
import type { Bar, CalendarDefinition, MarketSpec } from '@bellwether/market';
import type { BarChange, Span } from '../symbol-input.js';
import type { KeptEvent, Layer } from '../events/layers.js';
import { openDatabase, transaction } from './database.js';
import { loadEvents, saveEvents } from './event-rows.js';

type Layers = ReadonlyMap<Layer, readonly KeptEvent[]>;

export type Store = {
  /** Every symbol that has been stored. */
  symbols: () => string[];
  /** A symbol's newest bars, oldest first. */
  load: (symbol: string, market: MarketSpec, limit: number) => Bar[];
  withdrawn: (symbol: string) => Span[];
  /** All or nothing, and on the disk when it returns. It counts the bars that it wrote or removed. */
  save: (symbol: string, market: MarketSpec, change: BarChange) => number;
  /** Deletes all but a symbol's newest bars. */
  prune: (symbol: string, kept: number) => void;
  /** Forgets a symbol that has no bars. */
  remove: (symbol: string) => void;
  events: () => Layers;
  /** Replaces these layers, all or nothing. */
  saveEvents: (layers: Layers) => void;
  close: () => void;
};

const SYMBOL_ID = '(SELECT id FROM symbols WHERE symbol = ?)';

const nameOf = (market: MarketSpec): string => (typeof market === 'string' ? market : market.name);

/** How to name the market of a stored symbol, if it is not this one. A calendar's holidays and hours may change. */
function otherMarket([name, json]: [string, string | null], market: MarketSpec): string | undefined {
  const zone = json && (JSON.parse(json) as CalendarDefinition).zone;
  if (name === nameOf(market) && (!zone || typeof market === 'string' || zone === market.zone))
    return undefined;
  return `the ${name} market. Give ${zone ? `its calendar, in ${zone}, as --market` : `--market ${name}`}`;
}

/** Every real bar and every event that the server has taken, in SQLite. Its calls block, so it runs on a thread of its own. */
export function openStore(folder: string): Store {
  const { db, lock } = openDatabase(resolve(folder));
  const rows = <Row>(sql: string, ...values: unknown[]): Row[] => db.prepare(sql).raw().all(values) as Row[];
  const addSymbol = db.prepare(`
    INSERT INTO symbols (symbol, market, calendar) VALUES (?, ?, ?)
    ON CONFLICT (symbol) DO UPDATE SET calendar = excluded.calendar WHERE calendar IS NOT excluded.calendar`);
  const putBar = db.prepare(`INSERT OR REPLACE INTO bars VALUES (${SYMBOL_ID}, ?, ?, ?, ?, ?, ?)`);
  const withdraw = db.prepare(`DELETE FROM bars WHERE symbol = ${SYMBOL_ID} AND time BETWEEN ? AND ?`);
  const addWithdrawal = db.prepare('INSERT OR IGNORE INTO withdrawals VALUES (?, ?, ?)');

  return {
    // Any other form of a name is what a migration left behind.
    symbols: () =>
      rows<[string]>('SELECT symbol FROM symbols ORDER BY id')
        .flat()
        .filter((symbol) => symbol === symbol.normalize()),

    load(symbol, market, limit) {
      const other = rows<[string, string | null]>(
        'SELECT market, calendar FROM symbols WHERE symbol = ?',
        symbol,
      )
        .map((stored) => otherMarket(stored, market))
        .at(0);
      if (other)
        throw new InputError(`${folder} holds ${symbol} as bars of ${other}, or another --data-dir.`);
      const newest = `SELECT time, open, high, low, close, volume FROM bars WHERE symbol = ${SYMBOL_ID} ORDER BY time DESC LIMIT ?`;
      return rows<number[]>(newest, symbol, limit)
        .map(([time, open, high, low, close, volume]) => ({ time, open, high, low, close, volume }))
        .reverse();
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
          addWithdrawal.run(span);
          return withdraw.run(span).changes;
        }
        addSymbol.run([symbol, nameOf(market), typeof market === 'string' ? null : JSON.stringify(market)]);
        for (const { time, open, high, low, close, volume } of change.bars) {
          putBar.run([symbol, time, open, high, low, close, volume]);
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

    remove: (symbol) => void db.prepare('DELETE FROM symbols WHERE symbol = ?').run([symbol]),

    events: () => loadEvents(db),
    saveEvents: (layers) => transaction(db, () => saveEvents(db, layers)),

    close() {
      // Leaves one self-contained file, ready to be copied.
      db.exec('PRAGMA wal_checkpoint(TRUNCATE)');
      db.close();
      lock.close();
    },
  };
}
