import { SESSIONS_KEPT } from '@bellwether/forecast';
import { mostBarsASession, type Bar } from '@bellwether/market';
import { ProtocolError } from '@bellwether/protocol';
import { Subject, type Observable, type Subscription } from 'rxjs';
import { NEIGHBOURS, type Backend, type EventStore, type Query, type Update } from '../backend.js';
import { indexFrom } from '../bar-window.js';
import type { Ledger } from '../events/ledger.js';
import { messageOf } from '../failure.js';
import { calendarOf, type Listing } from '../listing.js';
import type { Pricer } from '../pricing/pricer.js';
import type { SymbolPricer } from '../pricing/symbol-pricer.js';
import type { BarChange, SentInput, Span } from '../symbol-input.js';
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

  readonly #symbols = new Map<string, { priced: SymbolPricer; informing: Subscription }>();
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
    const priced = this.pricer.open(listing);
    const informing = this.ledger
      .watch(listing)
      .subscribe((events) => priced.take({ kind: 'events', events }));
    priced.take({ kind: 'window', bars });
    this.#symbols.set(listing.symbol, { priced, informing });
    this.listings.set(listing.symbol, listing);
    this.listed.next();
    this.#prune(listing);
  }

  async unlist(symbol: string): Promise<void> {
    await this.#write((store) => store.call('remove', symbol));
    const priced = this.#priced(symbol);
    this.#symbols.get(symbol)?.informing.unsubscribe();
    this.#symbols.delete(symbol);
    this.listings.delete(symbol);
    this.listed.next();
    this.pricer.release(priced);
  }

  bars(symbol: string, since: number): Promise<readonly Bar[]> {
    const { bars } = this.#priced(symbol).state;
    return Promise.resolve(bars.slice(Math.max(0, indexFrom(bars, since) - NEIGHBOURS)));
  }

  async withdrawn(symbol: string): Promise<readonly Span[]> {
    return (await this.store?.call('withdrawn', symbol)) ?? [];
  }

  async take(symbol: string, input: SentInput): Promise<number> {
    const priced = this.#priced(symbol);
    if (input.kind === 'bars' || input.kind === 'withdrawal') return this.#changeBars(priced, input);
    priced.take(input);
    return 0;
  }

  async settled(symbol: string, until: 'told' | 'priced'): Promise<void> {
    if (until === 'priced') await this.#priced(symbol).settled();
  }

  watch(symbol: string, query: Query): Observable<Update> {
    return this.pricer.watch(this.#priced(symbol), query);
  }

  async close(): Promise<void> {
    await this.store?.call('close').catch((error: unknown) => {
      this.telemetry.log.warn(`the store will tidy up at the next start: ${messageOf(error)}`);
    });
    await Promise.all([this.store?.close(), this.pricer.close()]);
  }

  #priced(symbol: string): SymbolPricer {
    const priced = this.#symbols.get(symbol)?.priced;
    if (!priced) throw new Error(`${symbol} is not listed`);
    return priced;
  }

  async #changeBars(priced: SymbolPricer, change: BarChange): Promise<number> {
    const { listing, state: before } = priced;
    const saved = await this.#write((store) => store.call('save', listing.symbol, listing.market, change));
    if (change.kind === 'withdrawal') {
      // A withdrawal may bring an older session back into the window.
      const bars = await this.#load(listing);
      priced.take(bars ? { kind: 'window', bars } : change);
      return saved ?? before.bars.length - priced.state.bars.length;
    }
    priced.take(change);
    const [was, is] = [before, priced.state].map(({ bars }) =>
      calendarOf(listing).sessionAt(bars.at(-1)?.time ?? 0),
    );
    if (was?.date !== is?.date) this.#prune(listing);
    return change.bars.length;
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
