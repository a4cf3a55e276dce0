import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { SESSIONS_KEPT } from '@bellwether/forecast';
import { ProtocolError } from '@bellwether/protocol';
import { headers } from '@nats-io/transport-node';
import { NEIGHBOURS } from '../backend.js';
import { applyChange, newestSessions } from '../bar-window.js';
import { KeyedQueue } from '../keyed-queue.js';
import { calendarOf, type Listing } from '../listing.js';
import type { BarChange } from '../symbol-input.js';
import { WriteFailure } from '../write-failure.js';
import {
  entryIn,
  NO_ENTRY,
  NOTHING,
  withEntry,
  withSpan,
  type Entry,
  type Loaded,
  type Positioned,
} from './bar-entries.js';
import { pack } from './codec.js';
import { allMessages } from './messages.js';
import { BAR_STREAM, BAR_SUBJECTS, barSubject } from './names.js';
import type { Streams } from './streams.js';
import { Tail } from './tail.js';
import { compareAndSet, explainRefusal } from './writes.js';

/** A snapshot comes after this many entries or up to twice as many, so that symbols do not all write theirs at once. */
const SNAPSHOT_DEPTH = 128;
/** Enough to check a post that is sent again, as many are after an outage, without reading all the bars. */
const NEWEST_KEPT = 2 * NEIGHBOURS;
const MOST_BARS_AN_ENTRY = 500;
/** A pricer may take a thousand symbols over at once, whose snapshots would not fit the broker's buffer for it. */
const LOADS_AT_ONCE = 16;

const snapshotDepth = (symbol: string): number =>
  SNAPSHOT_DEPTH + (createHash('sha256').update(symbol).digest()[0] % SNAPSHOT_DEPTH);

/** The cluster's durable bars: one subject for each symbol, holding a snapshot and the changes since. */
export class BarStream {
  readonly #loads = new KeyedQueue();
  #loadCount = 0;
  #failure: WriteFailure | undefined;

  /** @param tail The entries since this process joined. */
  private constructor(readonly tail: Tail) {}

  static async open(streams: Streams): Promise<BarStream> {
    const leader = await streams.open({
      name: BAR_STREAM,
      subjects: [BAR_SUBJECTS],
      allow_rollup_hdrs: true,
    });
    return new BarStream(new Tail(streams.broker, leader, (await leader.confirm()).sequence));
  }

  get outage(): string | undefined {
    return this.#failure?.outage;
  }

  async last(symbol: string): Promise<Positioned> {
    const { leader } = this.tail;
    await leader.confirm();
    const message = await leader.manager.streams.getMessage(BAR_STREAM, { last_by_subj: barSubject(symbol) });
    return message ? entryIn(message) : NO_ENTRY;
  }

  /** All of a symbol's retained bars, oldest first. */
  load(symbol: string): Promise<Loaded> {
    return this.#loads.run(String(this.#loadCount++ % LOADS_AT_ONCE), async () => {
      const last = await this.last(symbol);
      if (last.previous === 0 || last.snapshot) return withEntry(NOTHING, last);
      let loaded = NOTHING;
      for await (const message of allMessages(this.tail.leader.manager, BAR_STREAM, barSubject(symbol))) {
        loaded = withEntry(loaded, entryIn(message));
        if (loaded.position >= last.position) return loaded;
      }
      throw new Error(`the bars of ${symbol} end sooner than they did`);
    });
  }

  /**
   * Resolves, to the number of bars written or removed, once the broker has stored the change. Each entry names the
   * one that it follows, so two writers cannot lose each other's bars, and a publish that was delayed cannot land on
   * top of its own correction.
   */
  append(listing: Listing, change: BarChange): Promise<number> {
    return compareAndSet(async () => {
      const last = await this.last(listing.symbol);
      // Two feeds of one symbol race with the same bar.
      if (change.kind === 'bars' && isDeepStrictEqual(change.bars, last.bars)) return change.bars.length;
      const { entry, count } = await this.#nextEntry(listing, last, change);
      const payload = pack(entry);
      const header = headers();
      if (entry.snapshot) header.set('Nats-Rollup', 'sub');
      const options = { headers: header, expect: { lastSubjectSequence: entry.previous } };
      const { seq } = await explainRefusal(payload, () =>
        this.tail.leader.manager.jetstream().publish(barSubject(listing.symbol), payload, options),
      ).catch((error: unknown) => {
        if (error instanceof ProtocolError) this.#failure = new WriteFailure(error.message);
        throw error;
      });
      this.#failure = undefined;
      this.tail.announce(seq);
      return count;
    });
  }

  async #nextEntry(
    listing: Listing,
    last: Positioned,
    change: BarChange,
  ): Promise<{ entry: Entry; count: number }> {
    const bars = change.kind === 'bars' && change.bars.length <= MOST_BARS_AN_ENTRY ? change.bars : undefined;
    if (bars && last.depth < snapshotDepth(listing.symbol)) {
      // Unless these are all the bars, an older one does not adjoin them.
      const oldest = last.newest.length < NEIGHBOURS ? -Infinity : last.newest[0].time;
      const newest = applyChange(last.newest, change)
        .filter(({ time }) => time >= oldest)
        .slice(-NEWEST_KEPT);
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
        newest: snapshot.slice(-NEWEST_KEPT),
        bars,
        snapshot,
        withdrawn,
      },
      count: change.kind === 'bars' ? change.bars.length : loaded.bars.length - changed.length,
    };
  }
}
