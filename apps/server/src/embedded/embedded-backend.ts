import { SESSIONS_KEPT } from '@bellwether/forecast';
import { mostBarsASession, type Bar, type SymbolMarketQuotes } from '@bellwether/market';
import { ProtocolError } from '@bellwether/protocol';
import { Subject, type Observable, type Subscription } from 'rxjs';
import {
  NEIGHBOURS,
  type Backend,
  type Change,
  type EventStore,
  type Query,
  type Span,
  type Ticks,
  type Update,
} from '../backend.js';
import { applyChange, indexFrom } from '../bar-window.js';
import type { Ledger } from '../events/ledger.js';
import { messageOf } from '../failure.js';
import { calendarOf, type Listing } from '../listing.js';
import type { Book } from '../pricing/book.js';
import type { Pricer } from '../pricing/pricer.js';
import type { Telemetry } from '../telemetry.js';
import type { Thread } from '../threads/thread.js';
import type { Store } from './store.js';

/** A failed write is forgotten after this long, or a balancer would never send the post that succeeds. */
const OUTAGE_MS = 60_000;

/** The most bars that some sessions can hold. A closure that was added later may void a stored session. */
const barsIn = (sessions: number, { market, closures }: Listing): number =>
  (sessions + closures.length) * mostBarsASession(market);

/** The backend of a single process: bars go to SQLite, if there is a store, and then straight to the pricer. */
export class EmbeddedBackend implements Backend {
  readonly listings = new Map<string, Listing>();
  readonly listed = new Subject<void>();

  readonly events: EventStore = {
    read: () => Promise.resolve(this.ledger),
    replace: async (layers) => {
      await this.#write((store) => store.call('saveEvents', layers));
      for (const [layer, events] of layers) this.ledger.set(layer, events);
    },
    amendPosts: (amend) => this.events.replace(new Map([['post', amend(this.ledger.get('post'))]])),
  };

  readonly #books = new Map<string, { book: Book; informing: Subscription }>();
  #failure: { readonly message: string; readonly at: number } | undefined;

  constructor(
    private readonly pricer: Pricer,
    private readonly store: Thread<Store> | undefined,
    private readonly ledger: Ledger,
    private readonly keepSessions: number | undefined,
    private readonly telemetry: Telemetry,
  ) {}

  get outage(): string | undefined {
    return this.#failure && performance.now() - this.#failure.at < OUTAGE_MS
      ? this.#failure.message
      : undefined;
  }

  async list(listing: Listing): Promise<void> {
    if (this.listings.has(listing.symbol)) return;
    const bars = (await this.#load(listing)) ?? [];
    const book = this.pricer.open(listing);
    const informing = this.ledger.watch(listing).subscribe((events) => book.inform({ events }));
    book.reset(bars);
    this.#books.set(listing.symbol, { book, informing });
    this.listings.set(listing.symbol, listing);
    this.listed.next();
    this.#prune(listing);
  }

  async unlist(symbol: string): Promise<void> {
    await this.#write((store) => store.call('remove', symbol));
    const book = this.#book(symbol);
    this.#books.get(symbol)?.informing.unsubscribe();
    this.#books.delete(symbol);
    this.listings.delete(symbol);
    this.listed.next();
    this.pricer.release(book);
  }

  bars(symbol: string, since: number): Promise<readonly Bar[]> {
    const { bars } = this.#book(symbol).known.inputs;
    return Promise.resolve(bars.slice(Math.max(0, indexFrom(bars, since) - NEIGHBOURS)));
  }

  async withdrawn(symbol: string): Promise<readonly Span[]> {
    return (await this.store?.call('withdrawn', symbol)) ?? [];
  }

  async change(symbol: string, change: Change): Promise<number> {
    const book = this.#book(symbol);
    const { listing } = book;
    const before = book.known.inputs.bars;
    const saved = await this.#write((store) => store.call('save', symbol, listing.market, change));
    if ('withdraw' in change) {
      // A withdrawal may bring an older session back into the window.
      const after = (await this.#load(listing)) ?? applyChange(before, change);
      book.reset(after);
      return saved ?? before.length - after.length;
    }
    book.inform(change);
    const [was, is] = [before, book.known.inputs.bars].map((bars) =>
      calendarOf(listing).sessionAt(bars.at(-1)?.time ?? 0),
    );
    if (was?.date !== is?.date) this.#prune(listing);
    return change.bars.length;
  }

  tick(symbol: string, ticks: Ticks): Promise<void> {
    this.#book(symbol).tick(ticks);
    return Promise.resolve();
  }

  quote(snapshot: SymbolMarketQuotes): Promise<void> {
    this.#book(snapshot.symbol).inform({ marketQuotes: [snapshot] });
    return Promise.resolve();
  }

  async settled(symbol: string, until: 'told' | 'priced'): Promise<void> {
    if (until === 'priced') await this.#book(symbol).settled();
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
    const book = this.#books.get(symbol)?.book;
    if (!book) throw new Error(`${symbol} is not listed`);
    return book;
  }

  async #load(listing: Listing): Promise<Bar[] | undefined> {
    return this.store?.call('load', listing.symbol, listing.market, barsIn(SESSIONS_KEPT, listing));
  }

  #prune(listing: Listing): void {
    if (this.keepSessions === undefined) return;
    this.store?.call('prune', listing.symbol, barsIn(this.keepSessions, listing)).catch((error: unknown) => {
      this.telemetry.log.warn(`old bars were not pruned: ${messageOf(error)}`);
    });
  }

  async #write<T>(write: (store: Thread<Store>) => Promise<T>): Promise<T | undefined> {
    try {
      const result = this.store && (await write(this.store));
      this.#failure = undefined;
      return result;
    } catch (error) {
      if (!this.outage) this.telemetry.log.error({ err: error }, 'the store cannot be written');
      const message = `The store cannot be written (${messageOf(error)}). The disk under --data-dir may be full.`;
      this.#failure = { message, at: performance.now() };
      throw new ProtocolError('storage_failed', `${message} Nothing was taken: send it again later.`);
    }
  }
}
