import { createHash } from 'node:crypto';
import { SESSIONS_KEPT } from '@bellwether/engine';
import type { Bar } from '@bellwether/feed';
import { ProtocolError } from '@bellwether/protocol';
import { JetStreamApiCodes, JetStreamApiError, type JetStreamManager } from '@nats-io/jetstream';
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
import { NEIGHBOURS, type Change } from '../backend.js';
import { applyChange, newestSessions } from '../bar-window.js';
import { calendarOf, type Listing } from '../listing.js';
import { iterate, type Broker } from './broker.js';
import { pack, unpack } from './codec.js';
import { BAR_STREAM, BAR_SUBJECTS, barSubject } from './names.js';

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
}

/** A position is the stream's sequence number. */
export type Positioned = Entry & { readonly position: number };

const EMPTY: Positioned = { position: 0, previous: 0, depth: 0, newest: [] };

/** A snapshot comes after this many entries or up to twice as many, so that symbols do not all write theirs at once. */
const SNAPSHOT_DEPTH = 128;
const MOST_BARS_AN_ENTRY = 500;
const READ_TIMEOUT_MS = 10_000;

const digest = (bytes: Uint8Array | string): Buffer => createHash('sha256').update(bytes).digest();

export const isConflict = (error: unknown): boolean =>
  error instanceof JetStreamApiError && error.code === JetStreamApiCodes.StreamWrongLastSequence;

/** The cluster's durable bars: one subject for each symbol, holding a snapshot and the changes since. */
export class BarStream {
  private constructor(
    private readonly broker: Broker,
    private readonly manager: JetStreamManager,
  ) {}

  /** A stream that exists is left as it is, so an operator may give it replicas. */
  static async open(broker: Broker, manager: JetStreamManager): Promise<BarStream> {
    await manager.streams
      .info(BAR_STREAM)
      .catch(() =>
        manager.streams.add({ name: BAR_STREAM, subjects: [BAR_SUBJECTS], allow_rollup_hdrs: true }),
      );
    return new BarStream(broker, manager);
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
  async load(symbol: string): Promise<{ bars: readonly Bar[]; position: number }> {
    const { position, snapshot } = await this.last(symbol);
    if (position === 0 || snapshot) return { bars: snapshot ?? [], position };
    return lastValueFrom(
      this.read(symbol, 0).pipe(
        timeout(READ_TIMEOUT_MS),
        takeWhile((entry) => entry.position < position, true),
        reduce(
          (loaded, entry) => ({
            bars: entry.snapshot ?? applyChange(loaded.bars, { bars: entry.bars ?? [] }),
            position: entry.position,
          }),
          { bars: [] as readonly Bar[], position: 0 },
        ),
      ),
    );
  }

  /**
   * Resolves once the broker has stored the change. Each entry names the one that it follows, so two writers cannot
   * lose each other's bars, and a publish that was delayed cannot land on top of its own correction.
   */
  async append(listing: Listing, change: Change): Promise<void> {
    const subject = barSubject(listing.symbol);
    const entry = await this.#nextEntry(listing, change);
    const payload = pack(entry);
    if (payload.length > (this.broker.connection.info?.max_payload ?? Infinity)) {
      throw new ProtocolError(
        'storage_failed',
        `The broker's max_payload must be above ${payload.length} bytes.`,
      );
    }
    const header = headers();
    if (entry.snapshot) header.set('Nats-Rollup', 'sub');
    try {
      await this.manager.jetstream().publish(subject, payload, {
        headers: header,
        msgID: `${subject}.${digest(payload).toString('base64url')}`,
        expect: { lastSubjectSequence: entry.previous },
      });
    } catch (error) {
      if (!isConflict(error)) throw error;
      await this.append(listing, change);
    }
  }

  async #nextEntry(listing: Listing, change: Change): Promise<Entry> {
    const last = await this.last(listing.symbol);
    const bars = 'bars' in change && change.bars.length <= MOST_BARS_AN_ENTRY ? change.bars : undefined;
    if (bars && last.depth < SNAPSHOT_DEPTH + (digest(listing.symbol)[0] % SNAPSHOT_DEPTH)) {
      const newest = applyChange(last.newest, change).slice(-NEIGHBOURS);
      return { previous: last.position, depth: last.depth + 1, newest, bars };
    }
    const loaded = await this.load(listing.symbol);
    const snapshot = newestSessions(applyChange(loaded.bars, change), calendarOf(listing), SESSIONS_KEPT);
    return { previous: loaded.position, depth: 0, newest: snapshot.slice(-NEIGHBOURS), bars, snapshot };
  }
}
