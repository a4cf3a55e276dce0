import { planBook } from '@bellwether/engine';
import {
  ProtocolError,
  type QuotesRequest,
  type RiskRequest,
  type ScanRequest,
  type Subscribe,
} from '@bellwether/protocol';
import {
  auditTime,
  defer,
  finalize,
  firstValueFrom,
  ignoreElements,
  map,
  merge,
  of,
  shareReplay,
  startWith,
  tap,
  type Observable,
} from 'rxjs';
import type { Backend, Query, Update } from '../backend.js';
import { describeListing, findListing, type Listing } from '../listing.js';
import { honestStatus } from '../status.js';
import { quotesQuery, subscriptionQuery, type SymbolQuery } from './queries.js';
import { watchRisk } from './risk.js';
import { watchScan } from './scan.js';

/** A JSON object, encoded once for all who share it, or a fault that the next one ends. */
export type Delivery = Buffer | ProtocolError;

/** Symbols often arrive in hundreds. */
const LISTING_PAUSE_MS = 100;

const encode = (update: Update): Delivery =>
  update instanceof ProtocolError ? update : Buffer.from(update.json);

async function firstOf(deliveries: Observable<Delivery>): Promise<Buffer> {
  const delivery = await firstValueFrom(deliveries);
  if (delivery instanceof ProtocolError) throw delivery;
  return delivery;
}

/** Where clients' requests meet the backend. However many ask the same thing, the backend is asked once. */
export class Hub {
  readonly #shared = new Map<string, Observable<Delivery>>();

  constructor(
    private readonly backend: Backend,
    private readonly now: () => number,
  ) {}

  /** The current value, then each new one. A bad request fails the Observable. */
  subscribe(message: Subscribe): Observable<Delivery> {
    return defer(() => {
      const { listings, listed } = this.backend;
      const changes = listed.pipe(auditTime(LISTING_PAUSE_MS), startWith(0));
      if (message.topic === 'symbols') return this.#share('symbols', changes.pipe(map(() => this.symbols())));
      // A book is its client's own, and is not shared.
      if (message.topic === 'risk') {
        const watch = (listing: Listing, query: Query): Observable<Update> =>
          this.#updates({ listing, query });
        return watchRisk(message, changes.pipe(map(() => listings)), watch, this.now()).pipe(map(encode));
      }
      if (message.topic === 'scan') {
        const { symbols, fee, cost, top, ticks } = message;
        const request = { symbols, fee, cost, top, ticks };
        return this.#share(JSON.stringify(request), this.#scan(request, changes));
      }
      const asked = subscriptionQuery(listings, message);
      return this.#share(JSON.stringify([asked.listing.symbol, asked.query]), this.#watch(asked));
    });
  }

  /** One chain, which reflects every bar that was acknowledged before the call. */
  async quotes(request: QuotesRequest): Promise<Buffer> {
    const asked = quotesQuery(this.backend.listings, request);
    await this.backend.settled(asked.listing.symbol, 'told');
    return firstOf(this.#watch(asked));
  }

  /** One book, likewise. */
  async risk(request: RiskRequest): Promise<Buffer> {
    const { byUnderlying } = planBook(
      request.positions,
      [...this.backend.listings.keys()],
      request.reference,
    );
    await Promise.all([...byUnderlying.keys()].map((symbol) => this.backend.settled(symbol, 'told')));
    return firstOf(this.subscribe({ ...request, type: 'subscribe', id: 'once', topic: 'risk' }));
  }

  /** One scan, likewise. */
  async scan(request: ScanRequest): Promise<Buffer> {
    await Promise.all(this.#scanned(request).map(({ symbol }) => this.backend.settled(symbol, 'told')));
    return firstValueFrom(this.#scan(request, of(0)));
  }

  symbols(): Buffer {
    return Buffer.from(JSON.stringify({ symbols: [...this.backend.listings.values()].map(describeListing) }));
  }

  #scanned({ symbols }: ScanRequest): Listing[] {
    const { listings } = this.backend;
    return [...new Set(symbols ?? listings.keys())].map((symbol) => findListing(listings, symbol));
  }

  #scan(request: ScanRequest, changes: Observable<unknown>): Observable<Buffer> {
    const { listings } = this.backend;
    return watchScan(request, changes.pipe(map(() => this.#scanned(request))), ({ symbol }) =>
      this.#updates(quotesQuery(listings, { symbol, ticks: request.ticks })),
    ).pipe(map(({ json }) => Buffer.from(json)));
  }

  #watch(asked: SymbolQuery): Observable<Delivery> {
    const { listings, listed } = this.backend;
    const removal = listed.pipe(
      tap(() => findListing(listings, asked.listing.symbol)),
      ignoreElements(),
    );
    return merge(removal, this.#updates(asked)).pipe(map(encode));
  }

  #updates({ listing, query }: SymbolQuery): Observable<Update> {
    const updates = defer(() => this.backend.watch(listing.symbol, query));
    return query.topic === 'quotes' || query.topic === 'risk'
      ? updates.pipe(honestStatus(listing, this.now))
      : updates;
  }

  #share(key: string, source: Observable<Delivery>): Observable<Delivery> {
    const shared =
      this.#shared.get(key) ??
      source.pipe(
        finalize(() => this.#shared.delete(key)),
        shareReplay({ bufferSize: 1, refCount: true }),
      );
    this.#shared.set(key, shared);
    return shared;
  }
}
