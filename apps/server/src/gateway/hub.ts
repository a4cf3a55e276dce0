import { ProtocolError, type QuotesRequest, type Subscribe } from '@bellwether/protocol';
import {
  auditTime,
  defer,
  finalize,
  firstValueFrom,
  ignoreElements,
  map,
  merge,
  shareReplay,
  startWith,
  tap,
  type Observable,
} from 'rxjs';
import type { Backend, Update } from '../backend.js';
import { describeListing, findListing } from '../listing.js';
import { wantQuotes, wantSubscription, type Wanted } from './queries.js';
import { honestStatus } from './status.js';

/** A JSON object, encoded once for all who share it, or a fault that the next one ends. */
export type Delivery = Buffer | ProtocolError;

/** Symbols often arrive in hundreds. */
const LISTING_PAUSE_MS = 100;

const encode = (update: Update): Delivery =>
  update instanceof ProtocolError ? update : Buffer.from(update.json);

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
      if (message.topic === 'symbols') {
        const changes = this.backend.listed.pipe(auditTime(LISTING_PAUSE_MS), startWith(0));
        return this.#share('symbols', changes.pipe(map(() => this.symbols())));
      }
      const wanted = wantSubscription(this.backend.listings, message);
      return this.#share(JSON.stringify([wanted.listing.symbol, wanted.query]), this.#watch(wanted));
    });
  }

  /** One chain, which reflects every bar that was acknowledged before the call. */
  async quotes(request: QuotesRequest): Promise<Buffer> {
    const wanted = wantQuotes(this.backend.listings, request);
    await this.backend.settled(wanted.listing.symbol);
    const delivery = await firstValueFrom(this.#watch(wanted));
    if (delivery instanceof ProtocolError) throw delivery;
    return delivery;
  }

  symbols(): Buffer {
    return Buffer.from(JSON.stringify({ symbols: [...this.backend.listings.values()].map(describeListing) }));
  }

  #watch({ listing, query }: Wanted): Observable<Delivery> {
    const { listings, listed } = this.backend;
    const removal = listed.pipe(
      tap(() => findListing(listings, listing.symbol)),
      ignoreElements(),
    );
    const updates = merge(
      removal,
      defer(() => this.backend.watch(listing.symbol, query)),
    );
    return (query.topic === 'quotes' ? updates.pipe(honestStatus(listing, this.now)) : updates).pipe(
      map(encode),
    );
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
