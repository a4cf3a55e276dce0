import { DiscardPolicy, type JetStreamManager } from '@nats-io/jetstream';
import { skip, Subscription, tap } from 'rxjs';
import type { Telemetry } from '../telemetry.js';
import type { Broker } from './broker.js';
import { ensureStream, type WantedStream } from './ensure-stream.js';
import { isRecent, Leader, noLeader } from './leader.js';
import { bucketStream, bucketSubject } from './names.js';
import { leaveIfCutOff } from './scout.js';

/** The fewest with which a majority outlives one broker. */
const SAFE_REPLICAS = 3;

/** The streams that this process uses: it creates those that are missing, and keeps in touch with their leaders. */
export class Streams {
  readonly #leaders = new Map<string, Leader>();
  readonly #polls = new Subscription();

  /** @param replicas The least that each is to have. Without it, a new one has one, and the others stay as they are. */
  constructor(
    readonly broker: Broker,
    readonly manager: JetStreamManager,
    private readonly replicas: number | undefined,
    private readonly telemetry: Telemetry,
  ) {}

  get outage(): string | undefined {
    const lost = [...this.#leaders.values()].find(({ copies }) => copies === 0);
    return lost && noLeader(lost.stream).message;
  }

  /** Waits for a stream's leader, if the stream is one of these, since a call to one that hangs takes long to fail. */
  async confirm(stream: string): Promise<void> {
    await this.#leaders.get(stream)?.confirm();
  }

  /** A KV bucket is a stream that keeps the last message of each subject. */
  openBucket(bucket: string): Promise<Leader> {
    return this.open({
      name: bucketStream(bucket),
      subjects: [bucketSubject(bucket, '>')],
      max_msgs_per_subject: 1,
      discard: DiscardPolicy.New,
      allow_rollup_hdrs: true,
    });
  }

  async open(config: Omit<WantedStream, 'num_replicas'>): Promise<Leader> {
    const { broker } = this;
    const { log, metrics } = this.telemetry;
    const stream = config.name;
    const replicas = await ensureStream(broker, this.manager, {
      ...config,
      num_replicas: this.replicas ?? 1,
    });
    if (broker.isClustered && replicas < SAFE_REPLICAS) {
      log.warn(
        { stream, replicas },
        `the stream has too few replicas to outlive a broker: give --nats-replicas ${SAFE_REPLICAS}`,
      );
    }

    const leader = new Leader(this.manager, stream);
    const changes = isRecent(leader.heads).pipe(
      tap((isInTouch) => isInTouch || metrics.streamCopies.set({ stream }, 0)),
      skip(1),
    );
    this.#polls.add(() => leader.close());
    this.#polls.add(broker.whileUp(() => leader.poll()).subscribe());
    this.#polls.add(broker.whileUp(() => leaveIfCutOff(broker, leader)).subscribe());
    this.#polls.add(leader.heads.subscribe(({ copies }) => metrics.streamCopies.set({ stream }, copies)));
    this.#polls.add(
      changes.subscribe((isInTouch) =>
        isInTouch
          ? log.info({ stream }, 'the stream has a leader again')
          : log.warn({ stream }, 'no broker answers for the stream'),
      ),
    );
    await leader.confirm();
    this.#leaders.set(stream, leader);
    return leader;
  }

  /** Closes the connection too. */
  async close(): Promise<void> {
    this.#polls.unsubscribe();
    await this.broker.connection.close();
  }
}
