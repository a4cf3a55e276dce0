import { from, lastValueFrom, mergeMap, tap, type Observable } from 'rxjs';
import type { EventStore } from '../backend.js';
import type { KeptEvent, Layer } from '../events/layers.js';
import { Ledger } from '../events/ledger.js';
import type { Broker } from './broker.js';
import type { Bucket } from './bucket.js';
import { pack, unpack } from './codec.js';
import { symbolOf, tokenOf } from './names.js';
import { compareAndSet } from './writes.js';

const PUTS_AT_ONCE = 64;

/** The cluster's events: a key for each layer, in a KV bucket that every process mirrors. */
export class EventBucket implements EventStore {
  readonly ledger = new Ledger();

  readonly #revisions = new Map<string, number>();

  constructor(
    private readonly broker: Broker,
    private readonly bucket: Bucket,
  ) {}

  /** Keeps the ledger current. */
  mirror(): Observable<unknown> {
    return this.bucket.changes().pipe(
      tap(({ key, revision, value }) => {
        this.#revisions.set(key, revision);
        this.ledger.set(symbolOf(key) as Layer, value ? (unpack(value) as KeptEvent[]) : []);
      }),
    );
  }

  async read(): Promise<Ledger> {
    await this.broker.attempt(() => this.bucket.caughtUp());
    return this.ledger;
  }

  async replace(layers: ReadonlyMap<Layer, readonly KeptEvent[]>): Promise<void> {
    const puts = from(layers).pipe(mergeMap(([layer, events]) => this.#put(layer, events), PUTS_AT_ONCE));
    await this.broker.attempt(() => lastValueFrom(puts, { defaultValue: 0 }));
  }

  async amendPosts(amend: (posts: readonly KeptEvent[]) => readonly KeptEvent[]): Promise<void> {
    await this.broker.attempt(() =>
      compareAndSet(async () => {
        await this.read();
        const posts = this.ledger.get('post');
        return this.#put('post', amend(posts), this.#revisions.get(tokenOf('post')) ?? 0);
      }),
    );
  }

  #put(layer: Layer, events: readonly KeptEvent[], previous?: number): Promise<number> {
    return this.bucket.put(tokenOf(layer), pack(events), previous);
  }
}
