import { BehaviorSubject, defer, first, merge, retry, startWith, tap, type Observable } from 'rxjs';
import type { Archive } from '../archive.js';
import { concatBacklog } from '../backlog.js';
import { barsEnd } from '../bar-window.js';
import type { SymbolPricer } from '../pricing/symbol-pricer.js';
import { loadSnapshots } from '../record/market-quotes.js';
import type { SymbolInput } from '../symbol-input.js';
import type { Positioned } from './bar-entries.js';
import type { BarStream } from './bar-stream.js';
import type { Broker } from './broker.js';
import type { EventBucket } from './event-bucket.js';
import type { NewestBars } from './newest-bars.js';

export interface Sources {
  readonly broker: Broker;
  readonly stream: BarStream;
  readonly newest: NewestBars;
  readonly events: EventBucket;
  readonly archive: Archive;
}

/** An answer from further back than this many changes of the bars has no position, and so counts as behind. */
const STEPS_KEPT = 64;

/** Gives a symbol's pricer what the broker holds of it, and keeps it current. */
export class Follower {
  /** The position in the stream of bars that the pricer has been given. */
  readonly #reached = new BehaviorSubject(-1);
  /** The pricer's revision at each of the last positions. */
  #steps: { readonly revision: number; readonly position: number }[] = [];

  constructor(
    readonly priced: SymbolPricer,
    private readonly sources: Sources,
  ) {}

  follow(): Observable<unknown> {
    const { priced, sources } = this;
    return merge(
      sources.events.ledger
        .watch(priced.listing)
        .pipe(tap((events) => priced.take({ kind: 'events', events }))),
      sources.newest.entries(priced.listing.symbol).pipe(
        startWith(undefined),
        concatBacklog(0, (entries) =>
          defer(() => this.#extend(entries)).pipe(retry({ delay: sources.broker.afterFailure })),
        ),
      ),
    );
  }

  /** Emits once the pricer has the bars up to a position in the stream. */
  told(position: number): Observable<unknown> {
    return this.#reached.pipe(first((reached) => reached >= position));
  }

  /** The position that one of the pricer's revisions follows from. */
  positionAt(revision: number): number {
    return this.#steps.findLast((step) => step.revision <= revision)?.position ?? 0;
  }

  /** With no entry, or one that does not simply add to the last, it starts again from what is stored. */
  async #extend(entries: readonly (Positioned | undefined)[]): Promise<void> {
    for (const entry of entries) {
      const reached = this.#reached.value;
      if ((entry?.position ?? 0) <= reached) continue;
      if (entry?.bars && entry.previous === reached)
        this.#take({ kind: 'bars', bars: entry.bars }, entry.position);
      else await this.#rebuild(entry?.position ?? 0);
    }
  }

  /** The other inputs come first, so that a new owner never quotes without those that the last one had. */
  async #rebuild(least: number): Promise<void> {
    const { listing } = this.priced;
    const { stream, events, archive } = this.sources;
    const [{ bars, position }] = await Promise.all([stream.load(listing.symbol), events.read()]);
    const snapshots = await loadSnapshots(archive, listing, barsEnd(bars));
    if (position < least) throw new Error(`the broker has not caught up with ${listing.symbol}`);
    this.#take({ kind: 'window', bars, snapshots }, position);
  }

  #take(input: SymbolInput, position: number): void {
    this.priced.take(input);
    this.#steps = [...this.#steps.slice(1 - STEPS_KEPT), { revision: this.priced.state.revision, position }];
    this.#reached.next(position);
  }
}
