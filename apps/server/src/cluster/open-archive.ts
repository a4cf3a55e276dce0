import type { MarketQuotes } from '@bellwether/market';
import type { JetStreamManager } from '@nats-io/jetstream';
import type { Archive, Shelf } from '../archive.js';
import type { Backend } from '../backend.js';
import { saveSnapshots } from '../record/market-quotes.js';
import { changeIn } from './bucket.js';
import { unpack } from './codec.js';
import { JetStreamArchive } from './jetstream-archive.js';
import { allMessages } from './messages.js';
import { archiveStream, archiveSubject, bucketStream, FORMAT_2_QUOTES_BUCKET, symbolOf } from './names.js';
import type { Streams } from './streams.js';

export async function openArchive(streams: Streams, records: boolean): Promise<Archive> {
  const shelves: Shelf[] = records ? ['quotes', 'bars', 'chains'] : ['quotes'];
  for (const shelf of shelves)
    await streams.open({ name: archiveStream(shelf), subjects: [archiveSubject(shelf, '>')] });
  return new JetStreamArchive(streams.broker, streams.manager, streams);
}

/** Format 2 kept each symbol's newest snapshots in a bucket. Each step of the move can be repeated. */
export async function moveFormat2Quotes(
  manager: JetStreamManager,
  archive: Archive,
  listings: Backend['listings'],
): Promise<void> {
  const stream = bucketStream(FORMAT_2_QUOTES_BUCKET);
  const info = await manager.streams.info(stream).catch(() => undefined);
  if (!info?.state.messages) return;
  for await (const message of allMessages(manager, stream, '>')) {
    const { key, value } = changeIn(message);
    const listing = listings.get(symbolOf(key));
    if (listing && value) await saveSnapshots(archive, listing, [unpack(value) as MarketQuotes]);
  }
  await manager.streams.purge(stream);
}
