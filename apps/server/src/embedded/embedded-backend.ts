import { SESSIONS_KEPT } from '@bellwether/forecast';
import { mostBarsASession, type Bar } from '@bellwether/market';
import { ProtocolError } from '@bellwether/protocol';
import {
  delay,
  distinctUntilKeyChanged,
  EMPTY,
  map,
  merge,
  Subject,
  tap,
  type Observable,
  type Subscription,
} from 'rxjs';
import type { Archive } from '../archive.js';
import {
  NEIGHBOURS,
  type Backend,
  type EventStore,
  type Progress,
  type Query,
  type Update,
} from '../backend.js';
import { barsEnd, indexFrom } from '../bar-window.js';
import { Ledger } from '../events/ledger.js';
import { messageOf } from '../failure.js';
import { KeyedQueue } from '../keyed-queue.js';
import { FEEDS, type Listing } from '../listing.js';
import { markOverdue, OVERDUE_MS } from '../overdue.js';
import type { Pricer } from '../pricing/pricer.js';
import type { SymbolPricer } from '../pricing/symbol-pricer.js';
import { eachSession } from '../pricing/upkeep.js';
import { loadSnapshots, saveSnapshots } from '../record/market-quotes.js';
import type { BarChange, SentInput, Span, SymbolInput } from '../symbol-input.js';
import type { Telemetry } from '../telemetry.js';
import { WriteFailure } from '../write-failure.js';
import type { StoreFiles } from './store-files.js';

/** The most bars that some sessions can hold. A closure that was added later may void a stored session. */
const barsIn = (sessions: number, { market, closures }: Listing): number =>
  (sessions + closures.length) * mostBarsASession(market);

/** The backend of a single process: inputs go to SQLite, if there is a store, and then straight to the pricer. */
export class EmbeddedBackend implements Backend {
  readonly listings = new Map<string, Listing>();
  readonly listed = new Subject<void>();

  readonly events: EventStore = {
    read: () => Promise.resolve(this.#ledger),
    replace: async (layers) => {
      await this.#write(({ store }) => store.call('saveEvents', layers));
      for (const [layer, events] of layers) this.#ledger.set(layer, events);
    },
    amendPosts: (amend) => this.events.replace(new Map([['post', amend(this.#ledger.get('post'))]])),
  };

  readonly #symbols = new Map<string, { priced: SymbolPricer; duties: Subscription }>();
  readonly #queue = new KeyedQueue();
  readonly #ledger: Ledger;
  #failure: WriteFailure | undefined;

  constructor(
    private readonly pricer: Pricer,
    private readonly files: StoreFiles | undefined,
    private readonly telemetry: Telemetry,
  ) {
    this.#ledger = files?.ledger ?? new Ledger();
  }

  get archive(): Archive | undefined {
    return this.files?.archive;
  }

  get outage(): string | undefined {
    return this.#failure?.outage;
  }

  async list(listing: Listing): Promise<void> {
    if (this.listings.has(listing.symbol)) return;
    const stored = await this.#load(listing);
    const priced = this.pricer.open(listing, this.archive);
    const events = this.#ledger
      .watch(listing)
      .pipe(tap((all) => priced.take({ kind: 'events', events: all })));
    this.#symbols.set(listing.symbol, { priced, duties: merge(events, this.#pruning(priced)).subscribe() });
    // A demo or a replay starts from its own beginning.
    priced.take(stored && FEEDS[listing.feed].kind === 'live' ? stored : { kind: 'window', bars: [] });
    this.listings.set(listing.symbol, listing);
    this.listed.next();
  }

  async unlist(symbol: string): Promise<void> {
    // This may have nothing to write, so its success is no sign of room.
    const failure = this.#failure;
    await this.#write(({ store }) => store.call('remove', symbol));
    this.#failure = failure;
    const priced = this.#priced(symbol);
    this.#symbols.get(symbol)?.duties.unsubscribe();
    this.#symbols.delete(symbol);
    this.listings.delete(symbol);
    this.listed.next();
    this.pricer.release(priced);
  }

  bars(symbol: string, since: number): Promise<readonly Bar[]> {
    const { bars } = this.#priced(symbol).state;
    return Promise.resolve(bars.slice(Math.max(0, indexFrom(bars, since) - NEIGHBOURS)));
  }

  async storedBars(symbol: string, span: Span, limit: number): Promise<readonly Bar[]> {
    if (this.files) return this.files.store.call('bars', symbol, span, limit);
    return this.#priced(symbol)
      .state.bars.filter(({ time }) => span.from <= time && time <= span.to)
      .slice(0, limit);
  }

  async withdrawn(symbol: string): Promise<readonly Span[]> {
    return (await this.files?.store.call('withdrawn', symbol)) ?? [];
  }

  async take(symbol: string, input: SentInput): Promise<number> {
    const priced = this.#priced(symbol);
    if (input.kind === 'bars' || input.kind === 'withdrawal')
      return this.#queue.run(symbol, () => this.#changeBars(priced, input));
    if (input.kind !== 'snapshots') priced.take(input);
    // In the bars' queue, so that none overtakes the quotes that came before it.
    else
      await this.#queue.run(symbol, async () => {
        await this.#write(({ archive }) => saveSnapshots(archive, priced.listing, input.snapshots));
        priced.take(input);
      });
    return 0;
  }

  async settled(symbol: string, until: 'told' | 'priced'): Promise<void> {
    if (until === 'priced') await this.#priced(symbol).settled();
  }

  watch(symbol: string, query: Query): Observable<Update> {
    const priced = this.#priced(symbol);
    const updates = this.pricer.watch(priced, query);
    // A played feed waits for the pricer.
    if (FEEDS[priced.listing.feed].kind !== 'live') return updates;
    const dues = priced.states.pipe(
      distinctUntilKeyChanged('bars'),
      map(({ revision }) => revision),
      delay(OVERDUE_MS),
    );
    return updates.pipe(markOverdue(query, dues));
  }

  progress(): Promise<readonly Progress[]> {
    return Promise.resolve(this.pricer.progress());
  }

  async close(): Promise<void> {
    await this.pricer.close();
    await this.files?.close().catch((error: unknown) => {
      this.telemetry.log.warn(`the store will tidy up at the next start: ${messageOf(error)}`);
    });
  }

  #priced(symbol: string): SymbolPricer {
    const priced = this.#symbols.get(symbol)?.priced;
    if (!priced) throw new Error(`${symbol} is not listed`);
    return priced;
  }

  async #changeBars(priced: SymbolPricer, change: BarChange): Promise<number> {
    const { listing, state: before } = priced;
    const saved = await this.#write(({ store }) =>
      store.call('save', listing.symbol, listing.market, change),
    );
    // A withdrawal may bring an older session back into the window.
    priced.take((change.kind === 'withdrawal' && (await this.#load(listing))) || change);
    return (
      saved ?? (change.kind === 'bars' ? change.bars.length : before.bars.length - priced.state.bars.length)
    );
  }

  async #load(listing: Listing): Promise<SymbolInput | undefined> {
    if (!this.files) return undefined;
    const bars = await this.files.store.call(
      'load',
      listing.symbol,
      listing.market,
      barsIn(SESSIONS_KEPT, listing),
    );
    return {
      kind: 'window',
      bars,
      snapshots: await loadSnapshots(this.files.archive, listing, barsEnd(bars)),
    };
  }

  #pruning(priced: SymbolPricer): Observable<unknown> {
    const { listing } = priced;
    const { keepSessions } = this.pricer;
    const store = this.files?.store;
    if (!store || keepSessions === undefined) return EMPTY;
    return eachSession(
      priced,
      () => store.call('prune', listing.symbol, barsIn(keepSessions, listing)),
      this.telemetry,
    );
  }

  async #write<T>(write: (files: StoreFiles) => Promise<T>): Promise<T | undefined> {
    try {
      const result = this.files && (await write(this.files));
      this.#failure = undefined;
      return result;
    } catch (error) {
      if (!this.outage) this.telemetry.log.error({ err: error }, 'the store cannot be written');
      const message = `The store cannot be written (${messageOf(error)}). The disk under --data-dir may be full.`;
      this.#failure = new WriteFailure(message);
      throw new ProtocolError('storage_failed', `${message} Nothing was taken: send it again later.`);
    }
  }
}
