import type { StoredMsg } from '@nats-io/jetstream';
import { defer, ignoreElements, map, merge, of, ReplaySubject, Subject, timer, type Observable } from 'rxjs';
import { concatBacklog } from '../backlog.js';
import type { Broker } from './broker.js';
import { isRecent, trustLeft, type Head, type Leader } from './leader.js';
import { firstMessage } from './messages.js';
import { storedSubject } from './names.js';

/** A broker drops a client that it owes 64 MB, and a message can be 1 MB. */
const READS_AT_ONCE = 16;

/** A sequence number to read up to: a head, or a writer's word. */
type Target = Head | Pick<Head, 'sequence'>;

const isHead = (target: Target): target is Head => 'askedAt' in target;

/**
 * Every message of a stream, in order and once. A writer's word brings a message at once, and the leader's heads bring
 * any whose word was lost, and show that none is missing.
 */
export class Tail {
  readonly messages = new Subject<StoredMsg>();
  /** The heads that have been read up to. */
  readonly #reached = new ReplaySubject<Head>(1);
  /** Whether all but the last moments of the stream are known to have been read. */
  readonly isCurrent = isRecent(this.#reached);

  #newest: Head | undefined;

  /** @param sequence The last one that is not wanted, or has been read. */
  constructor(
    private readonly broker: Broker,
    readonly leader: Leader,
    private sequence = 0,
  ) {}

  follow(): Observable<never> {
    const { broker, leader } = this;
    const words = broker
      .messages(storedSubject(leader.stream))
      .pipe(map((word): Target => ({ sequence: Number(word.string()) })));
    return broker
      .whileUp(() =>
        merge(leader.heads, words).pipe(concatBacklog(0, (targets) => defer(() => this.#reach(targets)))),
      )
      .pipe(ignoreElements());
  }

  /**
   * For the message that has just come: emits once the stream as it was before may no longer pass for current. That
   * counts from the earliest that the message can have been acknowledged, however long it took to get here.
   */
  overdue(): Observable<unknown> {
    const left = trustLeft(this.#newest);
    return left > 0 ? timer(left) : of(0);
  }

  /** Tells every process of a message that was stored. */
  announce(sequence: number): void {
    this.broker.publish(storedSubject(this.leader.stream), String(sequence));
  }

  /** Resolves once all that was acknowledged before the call has been read. */
  async caughtUp(): Promise<void> {
    await this.leader.confirm(this.#reached);
  }

  async #reach(targets: readonly Target[]): Promise<void> {
    const last = targets.reduce((highest, { sequence }) => Math.max(highest, sequence), 0);
    let width = 1;
    while (width > 0 && this.sequence < last) {
      // Where messages were deleted, reads side by side only fetch the same one.
      width = 2 * (await this.#read(Math.min(width, READS_AT_ONCE, last - this.sequence)));
    }
    const head = targets.findLast(isHead);
    if (!head) return;
    this.#newest = head;
    this.#reached.next(head);
  }

  /** Resolves to the number of messages that were new. */
  async #read(width: number): Promise<number> {
    const { manager, stream } = this.leader;
    const reads = Array.from({ length: width }, (_, index) =>
      firstMessage(manager, stream, '>', this.sequence + 1 + index),
    );
    let count = 0;
    for (const message of await Promise.all(reads)) {
      if (!message) break;
      if (message.seq <= this.sequence) continue;
      this.sequence = message.seq;
      this.messages.next(message);
      count++;
    }
    return count;
  }
}
