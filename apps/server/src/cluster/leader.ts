import { ProtocolError } from '@bellwether/protocol';
import type { JetStreamManager, PeerInfo, StreamInfo } from '@nats-io/jetstream';
import {
  delay,
  distinctUntilChanged,
  filter,
  firstValueFrom,
  map,
  merge,
  of,
  race,
  ReplaySubject,
  startWith,
  Subject,
  switchMap,
  takeUntil,
  throwIfEmpty,
  timer,
  type Observable,
} from 'rxjs';
import { concatBacklog } from '../backlog.js';
import { OVERDUE_MS } from '../overdue.js';

/** How far a stream reached. Nothing that was acknowledged before `askedAt` lies beyond it. */
export interface Head {
  readonly sequence: number;
  /** The brokers that answer and are up to date with it, its leader among them. */
  readonly copies: number;
  /** By `performance.now()`. */
  readonly askedAt: number;
}

export const POLL_MS = 400;
/**
 * A leader that is cut off goes on answering for ten seconds or more, with what it had. No other can be elected within
 * this long of its last word with a majority, so only such a leader is believed.
 */
const LEASE_NS = 2e9;
/**
 * After a stall of our own, the leader gets this long to answer. Otherwise a gateway that is slow to tell its clients
 * `live` would have to tell them `stale`, and so on for ever.
 */
const LAST_CHANCE_MS = 250;
/** The brokers take up to nine seconds to elect a leader. */
const PATIENCE_MS = 15_000;

/** A follower that was never heard from is `active` 0. */
const isHeard = ({ active }: PeerInfo): boolean => active > 0 && active < LEASE_NS;

/** Whether a stream's leader says this, and has lately heard from a majority. */
function isVouchedFor({ cluster }: StreamInfo): boolean {
  const followers = cluster?.replicas ?? [];
  return (
    followers.length === 0 || (!!cluster?.leader && 2 * followers.filter(isHeard).length >= followers.length)
  );
}

/** Undefined unless a leader that can be believed answers. */
export async function readHead(manager: JetStreamManager, stream: string): Promise<Head | undefined> {
  const askedAt = performance.now();
  const info = await manager.streams.info(stream).catch(() => undefined);
  if (!info || !isVouchedFor(info)) return undefined;
  const followers = info.cluster?.replicas?.filter((each) => isHeard(each) && each.current) ?? [];
  return { sequence: info.state.last_seq, copies: 1 + followers.length, askedAt };
}

/** How much longer a head is taken for the present one, in milliseconds. */
export const trustLeft = (head: Head | undefined): number =>
  head ? head.askedAt + OVERDUE_MS - performance.now() : 0;

/** Whether the newest of some heads is still to be trusted, now and at each change. */
export function isRecent(heads: Observable<Head>): Observable<boolean> {
  const untilExpiry = (left: number): Observable<boolean> =>
    timer(left).pipe(
      delay(LAST_CHANCE_MS),
      map(() => false),
      startWith(true),
    );
  return heads.pipe(
    map(trustLeft),
    filter((left, index) => left > 0 || index === 0),
    switchMap((left) => (left > 0 ? untilExpiry(left) : of(false))),
    distinctUntilChanged(),
  );
}

export const noLeader = (stream: string): ProtocolError =>
  new ProtocolError(
    'unavailable',
    `No broker answers for the stream ${stream}. Quotes resume, and bars are taken, when one does.`,
  );

/** This process's contact with whichever broker leads a stream. */
export class Leader {
  readonly heads = new ReplaySubject<Head>(1);

  readonly #asked = new Subject<void>();
  readonly #closed = new ReplaySubject<void>(1);
  #newest: Head | undefined;

  constructor(
    readonly manager: JetStreamManager,
    readonly stream: string,
  ) {}

  /** 0 while it is out of touch. */
  get copies(): number {
    const head = this.#newest;
    return head && trustLeft(head) > 0 ? head.copies : 0;
  }

  /** Keeps asking. A question to a hung leader is not waited for, so that its successor is found at once. */
  poll(): Observable<unknown> {
    return merge(timer(0, POLL_MS), this.#asked).pipe(
      concatBacklog(0, () => race(this.#ask(), timer(POLL_MS))),
    );
  }

  /** Waits, through an election if need be, for one of `heads` that was asked for after the call. */
  confirm(heads: Observable<Head> = this.heads): Promise<Head> {
    const now = performance.now();
    this.#asked.next();
    return firstValueFrom(
      heads.pipe(
        filter(({ askedAt }) => askedAt >= now),
        takeUntil(merge(timer(PATIENCE_MS), this.#closed)),
        throwIfEmpty(() => noLeader(this.stream)),
      ),
    );
  }

  close(): void {
    this.#closed.next();
  }

  async #ask(): Promise<void> {
    const head = await readHead(this.manager, this.stream);
    const { askedAt = 0, sequence = 0 } = this.#newest ?? {};
    // A stream that has gone back is a new leader's that has yet to catch up, or has lost its store.
    if (!head || head.askedAt < askedAt || head.sequence < sequence) return;
    this.#newest = head;
    this.heads.next(head);
  }
}
