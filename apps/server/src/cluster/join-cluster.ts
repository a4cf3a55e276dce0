import { fingerprintPlugins } from '@bellwether/engine';
import { jetstreamManager } from '@nats-io/jetstream';
import { Kvm } from '@nats-io/kv';
import type { Backend } from '../backend.js';
import type { Pricer } from '../pricing/pricer.js';
import type { Telemetry } from '../telemetry.js';
import { BarStream } from './bar-stream.js';
import { Broker, type BrokerOptions } from './broker.js';
import { ClusterBackend } from './cluster-backend.js';
import { composeSymbols } from './compose-symbols.js';
import { Directory } from './directory.js';
import { EventBucket } from './event-bucket.js';
import { DIRECTORY_BUCKET, EVENTS_BUCKET, PRICERS_BUCKET } from './names.js';
import { moveFormat2Quotes, openArchive } from './open-archive.js';
import { PRICER_TTL_MS, Roster } from './roster.js';

/** Connects, and creates the stream and buckets if they are not there. With a pricer, it also takes symbols on. */
export async function joinCluster(
  options: BrokerOptions & { readonly record?: boolean },
  pricer: Pricer | undefined,
  telemetry: Telemetry,
): Promise<Backend> {
  const broker = await Broker.connect(options, telemetry.log);
  let backend: ClusterBackend | undefined;
  try {
    const manager = await jetstreamManager(broker.connection);
    const buckets = new Kvm(manager.jetstream());
    const directory = new Directory(await buckets.create(DIRECTORY_BUCKET));
    const stream = await BarStream.open(manager);
    const events = new EventBucket(broker, await buckets.create(EVENTS_BUCKET));
    const archive = await openArchive(broker, manager, options.record ?? false);
    backend = new ClusterBackend(broker, stream, directory, events, archive);
    await backend.mirror();
    await composeSymbols(directory, stream);
    await moveFormat2Quotes(manager, archive, directory.listings);
    if (pricer) {
      const pricers = await buckets.create(PRICERS_BUCKET, { ttl: PRICER_TTL_MS });
      await backend.price(
        pricer,
        new Roster(
          pricers,
          manager.streams,
          directory,
          JSON.stringify({ ...pricer.model.settings, ...fingerprintPlugins(pricer.model) }),
        ),
        telemetry,
      );
    }
    return backend;
  } catch (error) {
    await (backend ?? broker.connection).close();
    throw error;
  }
}
