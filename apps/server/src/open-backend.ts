import type { Backend } from './backend.js';
import { EmbeddedBackend } from './embedded/embedded-backend.js';
import { openStoreFiles, type StoreFiles } from './embedded/store-files.js';
import { FEEDS, listingOf, takesPosts } from './listing.js';
import type { ServerOptions } from './options.js';
import { Pricer } from './pricing/pricer.js';
import type { Telemetry } from './telemetry.js';
import { checkAddressSpace } from './threads/address-space.js';

async function openFiles(
  { source, dataDir, record }: ServerOptions,
  { log }: Telemetry,
): Promise<StoreFiles | undefined> {
  const kind = source && FEEDS[source.feed].kind;
  if (kind && dataDir && (kind === 'live' || record)) return openStoreFiles(dataDir, kind, record);
  if (kind === 'live')
    log.warn('bars are kept in memory only, and a restart loses them: give --data-dir to store them');
  else if (dataDir)
    log.info('--data-dir is left untouched: synthetic and replayed bars are stored only with --record');
  return undefined;
}

async function openEmbedded(options: ServerOptions, pricer: Pricer, telemetry: Telemetry): Promise<Backend> {
  const files = await openFiles(options, telemetry);
  const backend = new EmbeddedBackend(pricer, files, telemetry);
  try {
    // Symbols that were added by a post come back by themselves. A provider follows only those that it is given.
    if (options.source && takesPosts(options.source)) {
      for (const { symbol } of (await files?.store.call('symbols')) ?? [])
        await backend.list(listingOf(symbol, options.source));
    }
    return backend;
  } catch (error) {
    await backend.close();
    throw error;
  }
}

/** The only place that knows whether this is a single process or part of a cluster. */
export async function openBackend(options: ServerOptions, telemetry: Telemetry): Promise<Backend> {
  const pricer = new Pricer(options, telemetry);
  const prices = options.roles.includes('pricer');
  try {
    if (prices) await checkAddressSpace().then(() => pricer.start());
    if (!options.nats) return await openEmbedded(options, pricer, telemetry);
    const { joinCluster } = await import('./cluster/join-cluster.js');
    return await joinCluster(
      { ...options.nats, record: options.record },
      prices ? pricer : undefined,
      telemetry,
    );
  } catch (error) {
    await pricer.close();
    throw error;
  }
}
