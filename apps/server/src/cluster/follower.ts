import { BehaviorSubject, concat, defer, EMPTY, first, merge, takeWhile, tap, type Observable } from 'rxjs';
import type { Archive } from '../archive.js';
import { barsEnd } from '../bar-window.js';
import type { SymbolPricer } from '../pricing/symbol-pricer.js';
import { loadSnapshots } from '../record/market-quotes.js';
import type { SymbolInput } from '../symbol-input.js';
import type { BarStream } from './bar-stream.js';
import type { Broker } from './broker.js';
import type { EventBucket } from './event-bucket.js';

export interface Sources {
  readonly broker: Broker;
  readonly stream: BarStream;
  readonly events: EventBucket;
  readonly archive: Archive;
}

/** Gives a symbol's pricer what the broker holds of it, and keeps it current. */
export class Follower {
  /** The position in the stream of bars that the pricer has been given. */
  readonly #reached = new BehaviorSubject(-1);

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
      this.#followBars(),
    );
  }

  /** Emits once the pricer has the bars up to a position in the stream. */
  told(position: number): Observable<unknown> {
    return this.#reached.pipe(first((reached) => reached >= position));
  }

  /** After an outage it goes on from where it was. */
  #followBars(): Observable<unknown> {
    const { priced } = this;
    const { broker, stream, events, archive } = this.sources;
    const { symbol } = priced.listing;
    let isWhole = false;

    // The other inputs come first, so that a new owner never quotes without those that the last one had.
    const load = async (): Promise<{ window: SymbolInput; position: number }> => {
      const [{ bars, position }] = await Promise.all([stream.load(symbol), events.read()]);
      const snapshots = await loadSnapshots(archive, priced.listing, barsEnd(bars));
      return { window: { kind: 'window', bars, snapshots }, position };
    };
    const rebuild = defer(load).pipe(
      tap(({ window, position }) => {
        priced.take(window);
        isWhole = true;
        this.#reached.next(position);
      }),
    );
    const extend = defer(() => stream.read(symbol, this.#reached.value)).pipe(
      takeWhile(({ previous, bars, position }) => {
        isWhole = previous === this.#reached.value && bars !== undefined;
        if (!bars || !isWhole) return false;
        priced.take({ kind: 'bars', bars });
        this.#reached.next(position);
        return true;
      }),
    );
    return broker.whileUp(() => concat(isWhole ? EMPTY : rebuild, extend));
  }
}
