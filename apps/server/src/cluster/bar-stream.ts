import { createHash } from 'node:crypto';
import { SESSIONS_KEPT } from '@bellwether/forecast';
import type { Bar } from '@bellwether/market';
import type { JetStreamManager } from '@nats-io/jetstream';
import { headers } from '@nats-io/transport-node';
import {
  defer,
  finalize,
  lastValueFrom,
  map,
  reduce,
  switchMap,
  takeWhile,
  timeout,
  type Observable,
} from 'rxjs';
import { NEIGHBOURS } from '../backend.js';
import { applyChange, newestSessions, withBars } from '../bar-window.js';
import { calendarOf, type Listing } from '../listing.js';
import type { BarChange, Span } from '../symbol-input.js';
import { iterate } from './broker.js';
import { pack, unpack } from './codec.js';
import { BAR_STREAM, BAR_SUBJECTS, barSubject } from './names.js';
import { compareAndSet, withinPayload } from './writes.js';

/** One message of a symbol's subject. */
interface Entry {
  /** The position of the entry before, by which a reader sees a gap. */
  readonly previous: number;
  /** Entries since the last snapshot. */
  readonly depth: number;
  /** The symbol's newest bars, so that the next one can be checked without reading them all. */
  readonly newest: readonly Bar[];
  /** The bars that this entry adds or corrects. Absent, a reader must start again from `snapshot`. */
  readonly bars?: readonly Bar[];
  /** All bars that are retained, after this entry. It replaces every entry before it. */
  readonly snapshot?: readonly Bar[];
  /** Beside a snapshot: every span that was ever withdrawn. */
  readonly withdrawn?: readonly Span[];
}

/** What a symbol's entries add up to. */
interface Loaded {
  readonly bars: readonly Bar[];
  readonly withdrawn: readonly Span[];
  readonly position: number;
}

/** A position is the stream's sequence number. */
export type Positioned = Entry & { readonly position: number };

const EMPTY: Positioned = { position: 0, previous: 0, depth: 0, newest: [] };

/** A snapshot comes after this many entries or up to twice as many, so that symbols do not all write theirs at once. */
const SNAPSHOT_DEPTH = 128;
const MOST_BARS_AN_ENTRY = 500;
const READ_TIMEOUT_MS = 10_000;

const digest = (bytes: Uint8Array | string): Buffer => createHash('sha256').update(bytes).digest();

const NOTHING: Loaded = { bars: [], withdrawn: [], position: 0 };

/** A span takes the place of those inside it, so that repeats do not pile up. */
const withSpan = (spans: readonly Span[], span: Span): Span[] => [
  ...spans.filter(({ from, to }) => from < span.from || to > span.to),
  span,
];

function withEntry(loaded: Loaded, { position, bars = [], snapshot, withdrawn = [] }: Positioned): Loaded {
  return snapshot
    ? { bars: snapshot, withdrawn, position }
    : { ...loaded, bars: withBars(loaded.bars, bars), position };
}

/** The cluster's durable bars: one subject for each symbol, holding a snapshot and the changes since. */
export class BarStream {
  private constructor(private readonly manager: JetStreamManager) {}

  /** A stream that exists is left as it is, so an operator may give it replicas. */
  static async open(manager: JetStreamManager): Promise<BarStream> {
    await manager.streams
      .info(BAR_STREAM)
      .catch(() =>
        manager.streams.add({ name: BAR_STREAM, subjects: [BAR_SUBJECTS], allow_rollup_hdrs: true }),
      );
    return new BarStream(manager);
  }

  async last(symbol: string): Promise<Positioned> {
    const message = await this.manager.streams.getMessage(BAR_STREAM, { last_by_subj: barSubject(symbol) });
    return message ? { ...(unpack(message.data) as Entry), position: message.seq } : EMPTY;
  }

  /** A symbol's entries after a position, as they come, through an ordered consumer. */
  read(symbol: string, after: number): Observable<Positioned> {
    const options = { filter_subjects: barSubject(symbol), opt_start_seq: after + 1 };
    return defer(() => this.manager.jetstream().consumers.get(BAR_STREAM, options)).pipe(
      switchMap((consumer) =>
        // The broker removes an idle consumer by itself, should this fail.
        iterate(() => consumer.consume()).pipe(finalize(() => void consumer.delete().catch(() => undefined))),
      ),
      map(({ data, seq }) => ({ ...(unpack(data) as Entry), position: seq })),
    );
  }

  /** All of a symbol's retained bars, oldest first. */
  async load(symbol: string): Promise<Loaded> {
    const last = await this.last(symbol);
    if (last.position === 0 || last.snapshot) return withEntry(NOTHING, last);
    return lastValueFrom(
      this.read(symbol, 0).pipe(
        timeout(READ_TIMEOUT_MS),
        takeWhile(({ position }) => position < last.position, true),
        reduce(withEntry, NOTHING),
      ),
    );
  }

  /**
   * Resolves, to the number of bars written or removed, once the broker has stored the change. Each entry names the
   * one that it follows, so two writers cannot lose each other's bars, and a publish that was delayed cannot land on
   * top of its own correction.
   */
  append(listing: Listing, change: BarChange): Promise<number> {
    const subject = barSubject(listing.symbol);
    return compareAndSet(async () => {
      const { entry, count } = await this.#nextEntry(listing, change);
      const payload = pack(entry);
      const header = headers();
      if (entry.snapshot) header.set('Nats-Rollup', 'sub');
      await withinPayload(payload, () =>
        this.manager.jetstream().publish(subject, payload, {
          headers: header,
          msgID: `${subject}.${digest(payload).toString('base64url')}`,
          expect: { lastSubjectSequence: entry.previous },
        }),
      );
      return count;
    });
  }

  async #nextEntry(listing: Listing, change: BarChange): Promise<{ entry: Entry; count: number }> {
    const last = await this.last(listing.symbol);
    const bars = change.kind === 'bars' && change.bars.length <= MOST_BARS_AN_ENTRY ? change.bars : undefined;
    if (bars && last.depth < SNAPSHOT_DEPTH + (digest(listing.symbol)[0] % SNAPSHOT_DEPTH)) {
      const newest = applyChange(last.newest, change).slice(-NEIGHBOURS);
      return { entry: { previous: last.position, depth: last.depth + 1, newest, bars }, count: bars.length };
    }
    const loaded = await this.load(listing.symbol);
    const changed = applyChange(loaded.bars, change);
    const snapshot = newestSessions(changed, calendarOf(listing), SESSIONS_KEPT);
    const withdrawn =
      change.kind === 'withdrawal' ? withSpan(loaded.withdrawn, change.span) : loaded.withdrawn;
    return {
      entry: {
        previous: loaded.position,
        depth: 0,
        newest: snapshot.slice(-NEIGHBOURS),
        bars,
        snapshot,
        withdrawn,
      },
      count: change.kind === 'bars' ? change.bars.length : loaded.bars.length - changed.length,
    };
  }
}
