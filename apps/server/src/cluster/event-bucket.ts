import { setTimeout } from 'node:timers/promises';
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
/** A rival write was on its way before ours was acknowledged, and is stored within this long after it. */
const RIVAL_MS = 250;

interface Amendment {
  readonly before: readonly KeptEvent[];
  readonly after: readonly KeptEvent[];
}

const textsOf = (events: readonly KeptEvent[]): Set<string> =>
  new Set(events.map((event) => JSON.stringify(event)));

/** Whether all that it added is still there, and all that it removed is still gone. */
function hasLasted(change: Amendment, posts: readonly KeptEvent[]): boolean {
  const before = textsOf(change.before);
  const after = textsOf(change.after);
  const now = textsOf(posts);
  return [...before, ...after].every(
    (event) => before.has(event) === after.has(event) || now.has(event) === after.has(event),
  );
}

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

  /**
   * Clustered brokers before 2.9.21 can accept two writes that follow the same revision, and the second then undoes
   * the first. So a change is acknowledged only once it is seen to have lasted.
   */
  async amendPosts(amend: (posts: readonly KeptEvent[]) => readonly KeptEvent[]): Promise<void> {
    for (;;) {
      const change = await this.broker.attempt(() => compareAndSet(() => this.#amend(amend)));
      if (!this.broker.isClustered) return;
      await setTimeout(RIVAL_MS);
      await this.read();
      if (hasLasted(change, this.ledger.get('post'))) return;
    }
  }

  async #amend(amend: (posts: readonly KeptEvent[]) => readonly KeptEvent[]): Promise<Amendment> {
    await this.read();
    const before = this.ledger.get('post');
    const after = amend(before);
    await this.#put('post', after, this.#revisions.get(tokenOf('post')) ?? 0);
    return { before, after };
  }

  #put(layer: Layer, events: readonly KeptEvent[], previous?: number): Promise<number> {
    return this.bucket.put(tokenOf(layer), pack(events), previous);
  }
}
