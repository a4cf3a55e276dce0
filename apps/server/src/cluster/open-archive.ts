import type { MarketQuotes } from '@bellwether/market';
import type { JetStreamManager } from '@nats-io/jetstream';
import { Kvm } from '@nats-io/kv';
import { filter, lastValueFrom, map, timeout, toArray } from 'rxjs';
import type { Archive, Shelf } from '../archive.js';
import type { Backend } from '../backend.js';
import { saveSnapshots } from '../record/market-quotes.js';
import { iterate, type Broker } from './broker.js';
import { unpack } from './codec.js';
import { JetStreamArchive } from './jetstream-archive.js';
import { archiveStream, archiveSubject, FORMAT_2_QUOTES_BUCKET, symbolOf } from './names.js';

const READ_TIMEOUT_MS = 10_000;

/** Creates the streams that are not there. One that is, is left as it is, so an operator may give it replicas. */
export async function openArchive(
  broker: Broker,
  manager: JetStreamManager,
  records: boolean,
): Promise<Archive> {
  const shelves: Shelf[] = records ? ['quotes', 'bars', 'chains'] : ['quotes'];
  for (const shelf of shelves) {
    const name = archiveStream(shelf);
    await manager.streams
      .info(name)
      .catch(() => manager.streams.add({ name, subjects: [archiveSubject(shelf, '>')] }));
  }
  return new JetStreamArchive(broker, manager);
}

/** Format 2 kept each symbol's newest snapshots in a bucket. Each step of the move can be repeated. */
export async function moveFormat2Quotes(
  manager: JetStreamManager,
  archive: Archive,
  listings: Backend['listings'],
): Promise<void> {
  const info = await manager.streams.info(`KV_${FORMAT_2_QUOTES_BUCKET}`).catch(() => undefined);
  if (!info?.state.messages) return;
  const bucket = await new Kvm(manager.jetstream()).open(FORMAT_2_QUOTES_BUCKET);
  const stored = await lastValueFrom(
    iterate(() => bucket.history()).pipe(
      timeout(READ_TIMEOUT_MS),
      filter(({ operation }) => operation === 'PUT'),
      map(({ key, value }) => ({ listing: listings.get(symbolOf(key)), value })),
      toArray(),
    ),
  );
  for (const { listing, value } of stored)
    if (listing) await saveSnapshots(archive, listing, [unpack(value) as MarketQuotes]);
  await manager.streams.purge(info.config.name);
}
