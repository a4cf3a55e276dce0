import type { StoredMsg } from '@nats-io/jetstream';
import { headers } from '@nats-io/transport-node';
import { map, merge, type Observable } from 'rxjs';
import { bucketSubject } from './names.js';
import type { Streams } from './streams.js';
import { Tail } from './tail.js';
import { explainRefusal } from './writes.js';

export interface KeyChange {
  readonly key: string;
  readonly revision: number;
  /** Undefined if the key was removed. */
  readonly value: Uint8Array | undefined;
}

const REMOVAL_HEADER = 'KV-Operation';

/** A key's subject is `$KV.bucket.key`. */
export const changeIn = (message: StoredMsg): KeyChange => ({
  key: message.subject.split('.').slice(2).join('.'),
  revision: message.seq,
  value: message.header.has(REMOVAL_HEADER) ? undefined : message.data,
});

/** A KV bucket that every process mirrors. The client's own watch is a consumer, and its reads may be of any replica. */
export class Bucket {
  private constructor(
    private readonly name: string,
    private readonly tail: Tail,
  ) {}

  static async open(streams: Streams, name: string): Promise<Bucket> {
    return new Bucket(name, new Tail(streams.broker, await streams.openBucket(name)));
  }

  /** Every key, and then each change. It is to be subscribed to once. */
  changes(): Observable<KeyChange> {
    return merge(this.tail.messages.pipe(map(changeIn)), this.tail.follow());
  }

  /** Resolves once `changes` has brought all that was stored before the call. */
  caughtUp(): Promise<void> {
    return this.tail.caughtUp();
  }

  /** Resolves to the key's revision. With `previous`, it fails with a conflict if the key has another (0 for none). */
  async put(key: string, value: Uint8Array | undefined, previous?: number): Promise<number> {
    const { leader } = this.tail;
    const payload = value ?? new Uint8Array();
    const header = headers();
    if (!value) header.set(REMOVAL_HEADER, 'DEL');
    await leader.confirm();
    const options = { headers: header, expect: { lastSubjectSequence: previous } };
    const { seq } = await explainRefusal(payload, () =>
      leader.manager.jetstream().publish(bucketSubject(this.name, key), payload, options),
    );
    this.tail.announce(seq);
    return seq;
  }
}
