import type { KV, KvEntry } from '@nats-io/kv';
import { distinctUntilChanged, filter, map, startWith, Subject, tap, type Observable } from 'rxjs';
import type { Listing } from '../listing.js';
import { iterate } from './broker.js';
import { symbolOf, tokenOf } from './names.js';
import { isConflict } from './writes.js';

export interface Owner {
  readonly pricer: string;
  /** The revision of the claim. It rises with every change of owner. */
  readonly tenure: number;
}

/** The cluster's symbols and who prices each, in a KV bucket that every process mirrors. */
export class Directory {
  readonly listings = new Map<string, Listing>();
  readonly owners = new Map<string, Owner>();
  /** The symbol whose listing, or whose owner, has just changed. */
  readonly listed = new Subject<string>();
  readonly claimed = new Subject<string>();

  readonly #revisions = new Map<string, number>();

  constructor(private readonly bucket: KV) {}

  async isEmpty(): Promise<boolean> {
    return (await this.bucket.status()).values === 0;
  }

  /** Keeps the mirror current. Each value says whether it has caught up with the bucket. */
  mirror(): Observable<boolean> {
    return iterate(() => this.bucket.watch()).pipe(
      tap((entry) => this.#apply(entry)),
      map(({ isUpdate, delta }) => isUpdate || delta === 0),
    );
  }

  ownerOf(symbol: string): Observable<Owner | undefined> {
    return this.claimed.pipe(
      filter((changed) => changed === symbol),
      startWith(symbol),
      map(() => this.owners.get(symbol)),
      distinctUntilChanged(),
    );
  }

  /** The mirror has the listing when this resolves, without waiting for the watch to bring it round. */
  async list(listing: Listing): Promise<void> {
    const key = `listing.${tokenOf(listing.symbol)}`;
    const value = JSON.stringify(listing);
    if (value === JSON.stringify(this.listings.get(listing.symbol))) return;
    this.#apply({ key, revision: await this.bucket.put(key, value), operation: 'PUT', string: () => value });
  }

  /** The mirror is without the listing when this resolves. The symbol's owner stays, in case it is listed again. */
  async unlist(symbol: string): Promise<void> {
    const key = `listing.${tokenOf(symbol)}`;
    await this.bucket.delete(key);
    const entry = await this.bucket.get(key);
    if (entry) this.#apply(entry);
  }

  /** Takes a symbol over, unless someone else has done so since `from` was read. */
  async claim(symbol: string, pricer: string, from: Owner | undefined): Promise<void> {
    const key = `owner.${tokenOf(symbol)}`;
    try {
      const revision = await (from
        ? this.bucket.update(key, pricer, from.tenure)
        : this.bucket.create(key, pricer));
      this.#apply({ key, revision, operation: 'PUT', string: () => pricer });
    } catch (error) {
      if (!isConflict(error)) throw error;
    }
  }

  #apply(entry: Pick<KvEntry, 'key' | 'revision' | 'operation' | 'string'>): void {
    const { key, revision, operation } = entry;
    if (revision <= (this.#revisions.get(key) ?? 0)) return;
    this.#revisions.set(key, revision);
    const [kind, token] = key.split('.');
    const symbol = symbolOf(token);
    if (kind === 'listing') {
      if (operation === 'PUT') this.listings.set(symbol, JSON.parse(entry.string()) as Listing);
      else this.listings.delete(symbol);
      this.listed.next(symbol);
    } else if (operation === 'PUT') {
      this.owners.set(symbol, { pricer: entry.string(), tenure: revision });
      this.claimed.next(symbol);
    }
  }
}
