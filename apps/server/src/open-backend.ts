import type { Backend } from './backend.js';
import { EmbeddedBackend } from './embedded/embedded-backend.js';
import type { Store } from './embedded/store.js';
import { Ledger } from './events/ledger.js';
import { FEEDS, listingOf, takesPosts } from './listing.js';
import type { ServerOptions } from './options.js';
import { Pricer } from './pricing/pricer.js';
import type { Telemetry } from './telemetry.js';
import { checkAddressSpace } from './threads/address-space.js';
import { Thread } from './threads/thread.js';

function openStore({ source, dataDir }: ServerOptions, { log }: Telemetry): Thread<Store> | undefined {
  const isReal = source !== undefined && FEEDS[source.feed].kind === 'live';
  if (isReal && dataDir)
    return new Thread(new URL('./store.worker.js', import.meta.url), { workerData: dataDir });
  if (isReal)
    log.warn('bars are kept in memory only, and a restart loses them: give --data-dir to store them');
  else if (dataDir) log.info('--data-dir is left untouched: synthetic and replayed bars are never stored');
  return undefined;
}

async function openEmbedded(options: ServerOptions, pricer: Pricer, telemetry: Telemetry): Promise<Backend> {
  const store = openStore(options, telemetry);
  const ledger = new Ledger();
  const backend = new EmbeddedBackend(pricer, store, ledger, options.keepSessions, telemetry);
  try {
    for (const [layer, events] of (await store?.call('events')) ?? []) ledger.set(layer, events);
    const stored = (await store?.call('symbols')) ?? [];
    // Symbols that were added by a post come back by themselves. A provider follows only those that it is given.
    if (options.source && takesPosts(options.source)) {
      for (const symbol of stored) await backend.list(listingOf(symbol, options.source));
    }
    return backend;
  } catch (error) {
    await store?.close();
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
    return await joinCluster(options.nats, prices ? pricer : undefined, telemetry);
  } catch (error) {
    await pricer.close();
    throw error;
  }
}
