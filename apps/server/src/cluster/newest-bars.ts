import { defer, delayWhen, finalize, map, merge, scan, Subject, tap, type Observable } from 'rxjs';
import { barsEnd } from '../bar-window.js';
import { entryIn, type Positioned } from './bar-entries.js';
import type { BarStream } from './bar-stream.js';
import { symbolOf } from './names.js';

/** Where a symbol's bars stand in the stream. */
interface Newest {
  readonly position: number;
  readonly barsEnd: number | undefined;
}

/** What has been acknowledged of each symbol. One reader of the stream serves them all. */
export class NewestBars {
  readonly #newest = new Map<string, Newest>();
  readonly #entries = new Map<string, Subject<Positioned>>();

  constructor(private readonly stream: BarStream) {}

  /** Whether all but the last moments' entries are known to have come, now and at each change. */
  get isCurrent(): Observable<boolean> {
    return this.stream.tail.isCurrent;
  }

  get isInTouch(): boolean {
    return this.stream.tail.leader.copies > 0;
  }

  /** Undefined too if the broker has not been asked about the symbol, and no bar has come since this process joined. */
  barsEnd(symbol: string): number | undefined {
    return this.#newest.get(symbol)?.barsEnd;
  }

  follow(): Observable<unknown> {
    const { tail } = this.stream;
    const entries = tail.messages.pipe(
      tap((message) => {
        const symbol = symbolOf(message.subject.slice(message.subject.lastIndexOf('.') + 1));
        const entry = entryIn(message);
        this.#note(symbol, entry);
        this.#entries.get(symbol)?.next(entry);
      }),
    );
    return merge(entries, tail.follow());
  }

  /** A symbol's entries from now on. */
  entries(symbol: string): Observable<Positioned> {
    return defer(() => {
      const entries = this.#entries.get(symbol) ?? new Subject();
      this.#entries.set(symbol, entries);
      return entries.pipe(finalize(() => entries.observed || this.#entries.delete(symbol)));
    });
  }

  /** The position that a symbol's answers must have reached by now, each time that it rises. */
  due(symbol: string): Observable<number> {
    return this.entries(symbol).pipe(
      map(({ position }) => position),
      delayWhen(() => this.stream.tail.overdue()),
      scan((highest, position) => Math.max(highest, position)),
    );
  }

  /** With all that was acknowledged before the call. */
  async confirmed(symbol: string): Promise<Newest> {
    await this.stream.tail.caughtUp();
    return this.#newest.get(symbol) ?? this.#note(symbol, await this.stream.last(symbol));
  }

  #note(symbol: string, { position, newest: bars }: Positioned): Newest {
    const before = this.#newest.get(symbol);
    const newest = before && before.position > position ? before : { position, barsEnd: barsEnd(bars) };
    this.#newest.set(symbol, newest);
    return newest;
  }
}
