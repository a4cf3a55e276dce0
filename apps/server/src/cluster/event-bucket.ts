import type { KV } from '@nats-io/kv';
import {
  BehaviorSubject,
  first,
  firstValueFrom,
  from,
  lastValueFrom,
  mergeMap,
  tap,
  timeout,
  type Observable,
} from 'rxjs';
import type { EventStore } from '../backend.js';
import type { KeptEvent, Layer } from '../events/layers.js';
import { Ledger } from '../events/ledger.js';
import { iterate, type Broker } from './broker.js';
import { pack, unpack } from './codec.js';
import { symbolOf, tokenOf } from './names.js';
import { compareAndSet, withinPayload } from './writes.js';

const MIRROR_TIMEOUT_MS = 30_000;
const PUTS_AT_ONCE = 64;

/** The cluster's events: a key for each layer, in a KV bucket that every process mirrors. */
export class EventBucket implements EventStore {
  readonly ledger = new Ledger();

  readonly #mirrored = new BehaviorSubject(0);
  readonly #revisions = new Map<string, number>();

  constructor(
    private readonly broker: Broker,
    private readonly bucket: KV,
  ) {}

  /** Keeps the ledger current. */
  mirror(): Observable<unknown> {
    return iterate(() => this.bucket.watch()).pipe(
      tap(({ key, revision, operation, value }) => {
        if (revision <= (this.#revisions.get(key) ?? 0)) return;
        this.#revisions.set(key, revision);
        this.ledger.set(symbolOf(key) as Layer, operation === 'PUT' ? (unpack(value) as KeptEvent[]) : []);
        this.#mirrored.next(Math.max(revision, this.#mirrored.value));
      }),
    );
  }

  read(): Promise<Ledger> {
    return this.broker.attempt(async () => {
      const { last_seq: newest, messages } = (await this.bucket.status()).streamInfo.state;
      const caughtUp = (revision: number): boolean => revision >= newest || messages === 0;
      await firstValueFrom(this.#mirrored.pipe(first(caughtUp), timeout(MIRROR_TIMEOUT_MS)));
      return this.ledger;
    });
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

  #put(layer: Layer, events: readonly KeptEvent[], previousSeq?: number): Promise<number> {
    const payload = pack(events);
    return withinPayload(payload, () => this.bucket.put(tokenOf(layer), payload, { previousSeq }));
  }
}
