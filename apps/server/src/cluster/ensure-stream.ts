import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { InputError } from '@bellwether/engine';
import {
  JetStreamApiCodes,
  JetStreamApiError,
  type JetStreamManager,
  type StreamConfig,
  type StreamInfo,
} from '@nats-io/jetstream';
import { every, firstValueFrom, ignoreElements, merge, takeUntil, tap, timer } from 'rxjs';
import { messageOf } from '../failure.js';
import type { Broker } from './broker.js';
import { lotsSubject } from './names.js';

/** Brokers that have just started, or lost one of their number, must first elect leaders. */
const PATIENCE_MS = 30_000;
const RETRY_MS = 250;
const DRAW_MS = 400;
const LOT_REPEAT_MS = 50;

export type WantedStream = Partial<StreamConfig> & Pick<StreamConfig, 'name' | 'num_replicas'>;

/**
 * Whether this process is the one to create a stream, of those that miss it just now. If several do at once,
 * nats-server 2.9 can leave it with replicas that never catch up after a restart.
 */
function winsDraw(broker: Broker, stream: string): Promise<boolean> {
  const lot = randomUUID();
  const showing = timer(0, LOT_REPEAT_MS).pipe(
    tap(() => broker.publish(lotsSubject(stream), lot)),
    ignoreElements(),
  );
  return firstValueFrom(
    merge(broker.messages(lotsSubject(stream)), showing).pipe(
      takeUntil(timer(DRAW_MS)),
      every((shown) => shown.string() >= lot),
    ),
  );
}

async function findOrCreate(
  broker: Broker,
  { streams }: JetStreamManager,
  wanted: WantedStream,
): Promise<StreamInfo> {
  const find = (): Promise<StreamInfo | undefined> =>
    streams.info(wanted.name).catch((error: unknown) => {
      if (error instanceof JetStreamApiError && error.code === JetStreamApiCodes.StreamNotFound)
        return undefined;
      throw error;
    });
  const found = await find();
  if (found) return found;
  if (broker.isClustered && !(await winsDraw(broker, wanted.name)))
    throw new Error('another process is creating it');
  return (await find()) ?? streams.add(wanted);
}

/** Creates a stream, or gives one that exists more replicas and no other change. Resolves to the replicas that it has. */
export async function ensureStream(
  broker: Broker,
  manager: JetStreamManager,
  wanted: WantedStream,
): Promise<number> {
  const { name, num_replicas: replicas } = wanted;
  if (replicas > 1 && !broker.isClustered)
    throw new InputError('--nats-replicas above 1 needs a cluster of brokers, and this one runs alone.');
  const deadline = performance.now() + PATIENCE_MS;
  for (;;) {
    try {
      const { config } = await findOrCreate(broker, manager, wanted);
      if (config.num_replicas < replicas) await manager.streams.update(name, { num_replicas: replicas });
      return Math.max(config.num_replicas, replicas);
    } catch (error) {
      if (!broker.isClustered || performance.now() > deadline)
        throw new InputError(`The broker cannot set up the stream ${name} (${messageOf(error)}).`);
      await setTimeout(RETRY_MS);
    }
  }
}
