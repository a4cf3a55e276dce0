import { InputError } from '@bellwether/engine';
import type { Bar, MarketQuotes } from '@bellwether/market';
import {
  distinctUntilChanged,
  EMPTY,
  groupBy,
  map,
  merge,
  mergeMap,
  Subscription,
  switchMap,
  type Observable,
} from 'rxjs';
import { ALL_TIME, type Archive } from '../archive.js';
import { NEIGHBOURS, type Backend, type Progress, type Query, type Update } from '../backend.js';
import { indexFrom } from '../bar-window.js';
import { calendarOf, FEEDS, findListing, isSameMarket, type Listing } from '../listing.js';
import { TICKS_KEPT } from '../pricing/input-state.js';
import type { Pricer } from '../pricing/pricer.js';
import { saveSnapshots } from '../record/market-quotes.js';
import type { SentInput, Span } from '../symbol-input.js';
import type { Telemetry } from '../telemetry.js';
import type { BarStream } from './bar-stream.js';
import { brokerDown, type Broker } from './broker.js';
import type { Directory } from './directory.js';
import type { EventBucket } from './event-bucket.js';
import { NewestBars } from './newest-bars.js';
import { withOldBars } from './old-bars.js';
import { own } from './owner.js';
import { gatherProgress, reportProgress } from './progress.js';
import { RemotePricers } from './remote-pricers.js';
import type { Roster } from './roster.js';
import type { Streams } from './streams.js';

/** The backend of a cluster: bars go to a JetStream stream, and answers come from whichever pricer owns the symbol. */
export class ClusterBackend implements Backend {
  readonly listings: Backend['listings'];
  readonly listed: Backend['listed'];

  readonly #pricers: RemotePricers;
  readonly #duties = new Subscription();
  readonly #newest: NewestBars;
  #pricer: Pricer | undefined;

  constructor(
    private readonly broker: Broker,
    private readonly streams: Streams,
    private readonly stream: BarStream,
    private readonly directory: Directory,
    readonly events: EventBucket,
    readonly archive: Archive,
  ) {
    this.listings = directory.listings;
    this.listed = directory.listed;
    this.#newest = new NewestBars(stream);
    this.#pricers = new RemotePricers(broker, directory, this.#newest);
  }

  get outage(): string | undefined {
    return this.broker.up.value ? (this.streams.outage ?? this.stream.outage) : brokerDown().message;
  }

  /** Resolves once this process knows what the broker holds. */
  async mirror(): Promise<void> {
    const { directory, events, stream } = this;
    this.#duties.add(merge(directory.mirror(), events.mirror(), this.#newest.follow()).subscribe());
    await Promise.all([directory.caughtUp(), events.read(), stream.tail.caughtUp()]);
  }

  /** Prices whatever the directory gives to this process, and drops a symbol the moment that it goes to another. */
  async price(pricer: Pricer, roster: Roster, { log }: Telemetry): Promise<void> {
    const { broker, stream, directory, events, archive } = this;
    await roster.join();
    this.#pricer = pricer;

    const tenures = (changes: Observable<string>): Observable<never> =>
      changes.pipe(
        map((symbol) => ({ listing: directory.listings.get(symbol), owner: directory.owners.get(symbol) })),
        distinctUntilChanged((a, b) => a.listing === b.listing && a.owner === b.owner),
        switchMap(({ listing, owner }) =>
          listing && owner?.pricer === roster.id
            ? own(listing, owner.tenure, {
                broker,
                stream,
                newest: this.#newest,
                events,
                archive,
                pricer,
                log,
              })
            : EMPTY,
        ),
      );
    const owned = merge(directory.listed, directory.claimed).pipe(
      groupBy((symbol) => symbol),
      mergeMap(tenures),
    );
    this.#duties.add(
      merge(
        owned,
        broker.whileUp(() => merge(roster.attend(), reportProgress(broker, roster.id, pricer))),
      ).subscribe(),
    );
  }

  list(listing: Listing): Promise<void> {
    const before = this.listings.get(listing.symbol);
    const isReal = ({ feed }: Listing): boolean => FEEDS[feed].kind === 'live';
    return this.broker.attempt(async () => {
      if (before && (isReal(before) !== isReal(listing) || !isSameMarket(before, listing))) {
        throw new InputError(
          `The broker holds ${listing.symbol} from the ${before.feed} feed, on the ${calendarOf(before).market} market, and ` +
            'these bars may not be mixed with those. Use another symbol, or another broker or NATS account.',
        );
      }
      // A demo or a replay starts from its own beginning.
      if (before && !isReal(listing)) {
        await this.archive.prune('quotes', listing, ALL_TIME.to);
        this.#pricers.notify(listing.symbol, { type: 'input', input: { kind: 'rewind' } });
        await this.stream.append(listing, { kind: 'withdrawal', span: ALL_TIME });
      }
      await this.directory.list(listing);
    });
  }

  async unlist(symbol: string): Promise<void> {
    await this.archive.prune('quotes', findListing(this.listings, symbol), ALL_TIME.to);
    await this.broker.attempt(() => this.directory.unlist(symbol));
  }

  async storedBars(symbol: string, span: Span, limit: number): Promise<readonly Bar[]> {
    return withOldBars(
      this.archive,
      findListing(this.listings, symbol),
      await this.bars(symbol, 0),
      span,
      limit,
    );
  }

  bars(symbol: string, since: number): Promise<readonly Bar[]> {
    return this.broker.attempt(async () => {
      const { newest } = await this.stream.last(symbol);
      const isEnough = indexFrom(newest, since) >= Math.min(NEIGHBOURS, newest.length);
      return isEnough ? newest : (await this.stream.load(symbol)).bars;
    });
  }

  withdrawn(symbol: string): Promise<readonly Span[]> {
    return this.broker.attempt(async () => (await this.stream.load(symbol)).withdrawn);
  }

  async take(symbol: string, input: SentInput): Promise<number> {
    const listing = findListing(this.listings, symbol);
    if (input.kind === 'ticks')
      await this.#pricers.ask(symbol, {
        type: 'input',
        input: { ...input, ticks: input.ticks.slice(-TICKS_KEPT) },
      });
    else if (input.kind === 'diagnostics') await this.#pricers.ask(symbol, { type: 'input', input });
    else if (input.kind === 'snapshots')
      for (const snapshot of input.snapshots) await this.#quote(listing, snapshot, input.clock);
    else return this.broker.attempt(() => this.stream.append(listing, input));
    return 0;
  }

  /** The present owner is told, ahead of any bar that follows. A later one reads the archive. */
  async #quote(listing: Listing, snapshot: MarketQuotes, clock: number | undefined): Promise<void> {
    const { symbol } = listing;
    await saveSnapshots(this.archive, listing, [snapshot]);
    // Whoever may have read the archive too soon has claimed the symbol by now.
    await this.broker.attempt(() => this.directory.caughtUp());
    const input = { kind: 'snapshots', snapshots: [snapshot], clock } as const;
    if (this.directory.owners.has(symbol)) await this.#pricers.ask(symbol, { type: 'input', input });
  }

  settled(symbol: string, until: 'told' | 'priced'): Promise<void> {
    return this.#pricers.settled(symbol, until);
  }

  watch(symbol: string, query: Query): Observable<Update> {
    return this.#pricers.watch(symbol, query);
  }

  progress(): Promise<readonly Progress[]> {
    return gatherProgress(this.broker, this.directory, this.#newest);
  }

  async close(): Promise<void> {
    this.#duties.unsubscribe();
    // The record's last chains still need the broker.
    await this.#pricer?.close();
    await this.streams.close();
  }
}
