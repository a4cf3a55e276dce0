import { fingerprintPlugins } from '@bellwether/engine';
import { jetstreamManager } from '@nats-io/jetstream';
import type { Backend } from '../backend.js';
import type { Pricer } from '../pricing/pricer.js';
import type { Telemetry } from '../telemetry.js';
import { BarStream } from './bar-stream.js';
import { Broker, type BrokerOptions } from './broker.js';
import { Bucket } from './bucket.js';
import { ClusterBackend } from './cluster-backend.js';
import { composeSymbols } from './compose-symbols.js';
import { Directory } from './directory.js';
import { EventBucket } from './event-bucket.js';
import { DIRECTORY_BUCKET, EVENTS_BUCKET } from './names.js';
import { moveFormat2Quotes, openArchive } from './open-archive.js';
import { Roster } from './roster.js';
import { Streams } from './streams.js';

/** Connects, and creates the streams if they are not there. With a pricer, it also takes symbols on. */
export async function joinCluster(
  options: BrokerOptions & { readonly record?: boolean },
  pricer: Pricer | undefined,
  telemetry: Telemetry,
): Promise<Backend> {
  const broker = await Broker.connect(options, telemetry.log);
  const manager = await jetstreamManager(broker.connection, { checkAPI: false });
  const streams = new Streams(broker, manager, options.replicas, telemetry);
  let backend: ClusterBackend | undefined;
  try {
    const directory = new Directory(await Bucket.open(streams, DIRECTORY_BUCKET));
    const stream = await BarStream.open(streams);
    const events = new EventBucket(broker, await Bucket.open(streams, EVENTS_BUCKET));
    const archive = await openArchive(streams, options.record ?? false);
    backend = new ClusterBackend(broker, streams, stream, directory, events, archive);
    await backend.mirror();
    await composeSymbols(directory, stream);
    await moveFormat2Quotes(manager, archive, directory.listings);
    if (pricer) {
      const settings = JSON.stringify({ ...pricer.model.settings, ...fingerprintPlugins(pricer.model) });
      await backend.price(pricer, new Roster(broker, directory, settings), telemetry);
    }
    return backend;
  } catch (error) {
    await (backend ?? streams).close();
    throw error;
  }
}
