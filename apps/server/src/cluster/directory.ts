import { distinctUntilChanged, filter, map, startWith, Subject, tap, type Observable } from 'rxjs';
import type { Listing } from '../listing.js';
import type { Bucket, KeyChange } from './bucket.js';
import { pack, unpack } from './codec.js';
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

  constructor(private readonly bucket: Bucket) {}

  /** Keeps the mirror current. */
  mirror(): Observable<unknown> {
    return this.bucket.changes().pipe(tap((change) => this.#apply(change)));
  }

  caughtUp(): Promise<void> {
    return this.bucket.caughtUp();
  }

  ownerOf(symbol: string): Observable<Owner | undefined> {
    return this.claimed.pipe(
      filter((changed) => changed === symbol),
      startWith(symbol),
      map(() => this.owners.get(symbol)),
      distinctUntilChanged(),
    );
  }

  /** The mirror has the listing when this resolves. */
  async list(listing: Listing): Promise<void> {
    if (JSON.stringify(listing) === JSON.stringify(this.listings.get(listing.symbol))) return;
    await this.#put(`listing.${tokenOf(listing.symbol)}`, pack(listing));
  }

  /** The mirror is without the listing when this resolves. The symbol's owner stays, in case it is listed again. */
  unlist(symbol: string): Promise<void> {
    return this.#put(`listing.${tokenOf(symbol)}`, undefined);
  }

  /** Takes a symbol over, unless someone else has done so since `from` was read. */
  async claim(symbol: string, pricer: string, from: Owner | undefined): Promise<void> {
    try {
      await this.#put(`owner.${tokenOf(symbol)}`, Buffer.from(pricer), from?.tenure ?? 0);
    } catch (error) {
      if (!isConflict(error)) throw error;
    }
  }

  async #put(key: string, value: Uint8Array | undefined, previous?: number): Promise<void> {
    this.#apply({ key, value, revision: await this.bucket.put(key, value, previous) });
  }

  #apply({ key, revision, value }: KeyChange): void {
    if (revision <= (this.#revisions.get(key) ?? 0)) return;
    this.#revisions.set(key, revision);
    const [kind, token] = key.split('.');
    const symbol = symbolOf(token);
    if (kind === 'listing') {
      if (value) this.listings.set(symbol, unpack(value) as Listing);
      else this.listings.delete(symbol);
      this.listed.next(symbol);
    } else if (value) {
      this.owners.set(symbol, { pricer: Buffer.from(value).toString(), tenure: revision });
      this.claimed.next(symbol);
    }
  }
}
