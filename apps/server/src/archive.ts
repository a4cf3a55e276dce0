import { DAY_MS } from '@bellwether/market';
import type { Listing } from './listing.js';
import type { Span } from './symbol-input.js';

/**
 * What an archive holds of a symbol. `chains` is the record, and is only ever added to. `quotes` has one entry a bar.
 * `bars` has one a session, where the store of bars keeps only a window.
 */
export type Shelf = 'chains' | 'quotes' | 'bars';

/** Where an entry stands: by its day of UTC, and then in the order of writing. */
export interface Cursor {
  readonly day: number;
  readonly sequence: number;
}

export interface Entry extends Cursor {
  readonly time: number;
  readonly bytes: Uint8Array;
}

/** From the newest entry at a time, the bytes to write there, if any. It runs again if another writer came between. */
export type Revise = (newest: Uint8Array | undefined) => Promise<Uint8Array | undefined>;

/** Bytes filed by symbol and time, in SQLite or JetStream. `record/` gives them their meaning. */
export interface Archive {
  /** Whether any chain is, or may be, recorded here. */
  hasRecord(): Promise<boolean>;
  /** Writes one whole entry or none. Except among chains, it replaces any other at its time. */
  put(shelf: Shelf, listing: Listing, time: number, revise: Revise): Promise<void>;
  /** The time of the entry that was written last. */
  lastTime(shelf: Shelf, listing: Listing): Promise<number | undefined>;
  /** Holds only a few entries at a time. */
  read(shelf: Shelf, listing: Listing, span: Span, after?: Cursor): AsyncIterable<Entry>;
  /** Deletes the entries of the days of UTC before a time's. */
  prune(shelf: Shelf, listing: Listing, before: number): Promise<void>;
}

export const ALL_TIME: Span = { from: 0, to: Number.MAX_SAFE_INTEGER };

export const dayOf = (time: number): number => Math.floor(time / DAY_MS);

/** The cursor just before a span's first entry, unless one that is later is given. */
export function startOf({ from }: Span, after?: Cursor): Cursor {
  return after && after.day >= dayOf(from) ? after : { day: dayOf(from), sequence: 0 };
}
