import {
  JetStreamApiCodes,
  JetStreamApiError,
  type JetStreamManager,
  type StoredMsg,
} from '@nats-io/jetstream';
import { headers } from '@nats-io/transport-node';
import {
  dayOf,
  startOf,
  type Archive,
  type Cursor,
  type Entry,
  type Revise,
  type Shelf,
} from '../archive.js';
import { FEEDS, type Listing } from '../listing.js';
import type { Span } from '../symbol-input.js';
import type { Broker } from './broker.js';
import { allMessages } from './messages.js';
import { archiveStream, archiveSubject, tokenOf } from './names.js';
import type { Streams } from './streams.js';
import { compareAndSet, explainRefusal } from './writes.js';

const TIME = 'Bellwether-Time';
/** The latest time among a subject's entries, by which a writer knows that a time is new without reading them. */
const LATEST = 'Bellwether-Latest';

const timeIn = (message: StoredMsg | null, header: string): number =>
  message ? Number(message.header.get(header)) : -Infinity;

/** A played feed has subjects of its own, even for a symbol that was live before it was removed. */
const subjectOf = (shelf: Shelf, { symbol, feed }: Listing, day: number | '*'): string =>
  archiveSubject(shelf, `${FEEDS[feed].kind === 'live' ? 'live' : 'played'}.${tokenOf(symbol)}.${day}`);

/** A stream for each shelf, and a subject for each symbol and day. It is read message by message, with no consumer. */
export class JetStreamArchive implements Archive {
  constructor(
    private readonly broker: Broker,
    private readonly manager: JetStreamManager,
    private readonly streams: Streams,
  ) {}

  hasRecord(): Promise<boolean> {
    return this.#unlessAbsent(
      async () => Boolean(await this.manager.streams.info(archiveStream('chains'))),
      false,
    );
  }

  /** Each write names the one that it follows, so two writers can neither lose nor double an entry. */
  put(shelf: Shelf, listing: Listing, time: number, revise: Revise): Promise<void> {
    const stream = archiveStream(shelf);
    const subject = subjectOf(shelf, listing, dayOf(time));
    const write = async (): Promise<void> => {
      await this.streams.confirm(stream);
      const last = await this.manager.streams.getMessage(stream, { last_by_subj: subject });
      const newest = await this.#newestAt(stream, last, time);
      const bytes = await revise(newest?.data);
      if (!bytes) return;
      const header = headers();
      header.set(TIME, String(time));
      header.set(LATEST, String(Math.max(time, timeIn(last, LATEST))));
      const options = { headers: header, expect: { lastSubjectSequence: last?.seq ?? 0 } };
      await explainRefusal(bytes, () => this.manager.jetstream().publish(subject, bytes, options));
      // Should this fail, the old entry stays, and the new one repeats or overrides all that it says.
      if (newest && shelf !== 'chains')
        await this.manager.streams.deleteMessage(stream, newest.seq, false).catch(() => false);
    };
    return this.broker.attempt(() => compareAndSet(write));
  }

  lastTime(shelf: Shelf, listing: Listing): Promise<number | undefined> {
    const query = { last_by_subj: subjectOf(shelf, listing, '*') };
    return this.#unlessAbsent(async () => {
      const last = await this.manager.streams.getMessage(archiveStream(shelf), query);
      return last ? timeIn(last, TIME) : undefined;
    }, undefined);
  }

  async *read(shelf: Shelf, listing: Listing, span: Span, after?: Cursor): AsyncGenerator<Entry> {
    const start = startOf(span, after);
    for (const day of await this.#days(shelf, listing)) {
      if (day < start.day || day > dayOf(span.to)) continue;
      const skipped = day === start.day ? start.sequence : 0;
      for await (const message of this.#messages(
        archiveStream(shelf),
        subjectOf(shelf, listing, day),
        skipped,
      )) {
        const time = timeIn(message, TIME);
        if (span.from <= time && time <= span.to)
          yield { day, sequence: message.seq, time, bytes: message.data };
      }
    }
  }

  async prune(shelf: Shelf, listing: Listing, before: number): Promise<void> {
    for (const day of (await this.#days(shelf, listing)).filter((each) => each < dayOf(before))) {
      const filter = subjectOf(shelf, listing, day);
      await this.broker.attempt(() => this.manager.streams.purge(archiveStream(shelf), { filter }));
    }
  }

  #days(shelf: Shelf, listing: Listing): Promise<number[]> {
    return this.#unlessAbsent(async () => {
      await this.streams.confirm(archiveStream(shelf));
      const { state } = await this.manager.streams.info(archiveStream(shelf), {
        subjects_filter: subjectOf(shelf, listing, '*'),
      });
      return Object.keys(state.subjects ?? {})
        .map((subject) => Number(subject.split('.').at(-1)))
        .sort((a, b) => a - b);
    }, []);
  }

  async *#messages(stream: string, subject: string, after: number): AsyncGenerator<StoredMsg> {
    const messages = allMessages(this.manager, stream, subject, after);
    for (;;) {
      const next = await this.broker.attempt(() => messages.next());
      if (next.done) return;
      yield next.value;
    }
  }

  async #newestAt(stream: string, last: StoredMsg | null, time: number): Promise<StoredMsg | undefined> {
    if (!last || time > timeIn(last, LATEST)) return undefined;
    if (time === timeIn(last, TIME)) return last;
    let newest: StoredMsg | undefined;
    for await (const message of this.#messages(stream, last.subject, 0))
      if (timeIn(message, TIME) === time) newest = message;
    return newest;
  }

  /** The record's streams exist only once a process has been told to record. */
  #unlessAbsent<T>(read: () => Promise<T>, otherwise: T): Promise<T> {
    return this.broker.attempt(() =>
      read().catch((error: unknown) => {
        if (error instanceof JetStreamApiError && error.code === JetStreamApiCodes.StreamNotFound)
          return otherwise;
        throw error;
      }),
    );
  }
}
