import { startOf, type Archive, type Cursor, type Entry, type Revise, type Shelf } from '../archive.js';
import { KeyedQueue } from '../keyed-queue.js';
import type { Listing } from '../listing.js';
import type { Span } from '../symbol-input.js';
import type { Thread } from '../threads/thread.js';
import type { EntryRows } from './entry-rows.js';

type File = Pick<Thread<EntryRows>, 'call'>;

/** Market quotes lie beside the bars. The record has a file and a thread of its own, so that it holds up neither. */
export class SqliteArchive implements Archive {
  readonly #queue = new KeyedQueue();

  constructor(
    private readonly store: File,
    private readonly record: File | undefined,
  ) {}

  hasRecord(): Promise<boolean> {
    return Promise.resolve(this.record !== undefined);
  }

  put(shelf: Shelf, { symbol }: Listing, time: number, revise: Revise): Promise<void> {
    return this.#queue.run(`${shelf} ${symbol}`, async () => {
      const file = this.#fileOf(shelf);
      const bytes = await revise(await file?.call('newestAt', shelf, symbol, time));
      if (bytes) await file?.call('putEntry', shelf, symbol, time, bytes);
    });
  }

  async lastTime(shelf: Shelf, { symbol }: Listing): Promise<number | undefined> {
    return this.#fileOf(shelf)?.call('lastTime', shelf, symbol);
  }

  async *read(shelf: Shelf, { symbol }: Listing, span: Span, after?: Cursor): AsyncGenerator<Entry> {
    for (let { day, sequence } = startOf(span, after); ;) {
      const entries = await this.#fileOf(shelf)?.call('entries', shelf, symbol, span, { day, sequence });
      if (!entries?.length) return;
      yield* entries;
      ({ day, sequence } = entries[entries.length - 1]);
    }
  }

  async prune(shelf: Shelf, { symbol }: Listing, before: number): Promise<void> {
    await this.#fileOf(shelf)?.call('pruneEntries', shelf, symbol, before);
  }

  #fileOf(shelf: Shelf): File | undefined {
    return shelf === 'chains' ? this.record : this.store;
  }
}
