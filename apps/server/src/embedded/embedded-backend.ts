import { SESSIONS_KEPT } from '@bellwether/engine';
import type { Bar } from '@bellwether/feed';
import { ProtocolError } from '@bellwether/protocol';
import { Subject, type Observable } from 'rxjs';
import { NEIGHBOURS, type Backend, type Change, type Query, type Update } from '../backend.js';
import { applyChange, indexFrom } from '../bar-window.js';
import { messageOf } from '../failure.js';
import { MOST_BARS_A_SESSION, type Listing } from '../listing.js';
import type { Book } from '../pricing/book.js';
import type { Pricer } from '../pricing/pricer.js';
import type { Telemetry } from '../telemetry.js';
import type { Thread } from '../threads/thread.js';
import type { Store } from './store.js';

/** A failed write is forgotten after this long, or a balancer would never send the post that succeeds. */
const OUTAGE_MS = 60_000;

/** The backend of a single process: bars go to SQLite, if there is a store, and then straight to the pricer. */
export class EmbeddedBackend implements Backend {
  readonly listings = new Map<string, Listing>();
  readonly listed = new Subject<void>();

  readonly #books = new Map<string, Book>();
  #position = 0;
  #failure: { readonly message: string; readonly at: number } | undefined;

  constructor(
    private readonly pricer: Pricer,
    private readonly store: Thread<Store> | undefined,
    private readonly telemetry: Telemetry,
  ) {}

  get outage(): string | undefined {
    return this.#failure && performance.now() - this.#failure.at < OUTAGE_MS
      ? this.#failure.message
      : undefined;
  }

  async list(listing: Listing): Promise<void> {
    const bars = (await this.#load(listing)) ?? [];
    const book = this.pricer.open(listing);
    book.reset(bars, this.#position);
    this.#books.set(listing.symbol, book);
    this.listings.set(listing.symbol, listing);
    this.listed.next();
  }

  bars(symbol: string, since: number): Promise<readonly Bar[]> {
    const { bars } = this.#book(symbol);
    return Promise.resolve(bars.slice(Math.max(0, indexFrom(bars, since) - NEIGHBOURS)));
  }

  async change(symbol: string, change: Change): Promise<void> {
    const book = this.#book(symbol);
    await this.#save(book.listing, change);
    if ('bars' in change) book.observe(change.bars, ++this.#position);
    // A withdrawal may bring an older session back into the window.
    else book.reset((await this.#load(book.listing)) ?? applyChange(book.bars, change), ++this.#position);
  }

  async settled(symbol: string): Promise<void> {
    await this.#book(symbol).settled();
  }

  watch(symbol: string, query: Query): Observable<Update> {
    return this.pricer.watch(this.#book(symbol), query);
  }

  async close(): Promise<void> {
    await this.store?.call('close').catch((error: unknown) => {
      this.telemetry.log.warn(`the store will tidy up at the next start: ${messageOf(error)}`);
    });
    await Promise.all([this.store?.close(), this.pricer.close()]);
  }

  #book(symbol: string): Book {
    const book = this.#books.get(symbol);
    if (!book) throw new Error(`${symbol} is not listed`);
    return book;
  }

  async #load({ symbol, market, closures }: Listing): Promise<Bar[] | undefined> {
    // A closure that was added later may void a stored session.
    const limit = (SESSIONS_KEPT + closures.length) * MOST_BARS_A_SESSION[market];
    return this.store?.call('load', symbol, market, limit);
  }

  async #save({ symbol, market }: Listing, change: Change): Promise<void> {
    try {
      await this.store?.call('save', symbol, market, change);
      this.#failure = undefined;
    } catch (error) {
      if (!this.outage) this.telemetry.log.error({ err: error }, 'bars cannot be stored');
      const message = `Bars cannot be stored (${messageOf(error)}). The disk under --data-dir may be full.`;
      this.#failure = { message, at: performance.now() };
      throw new ProtocolError('storage_failed', `${message} Nothing was taken: send it again later.`);
    }
  }
}
