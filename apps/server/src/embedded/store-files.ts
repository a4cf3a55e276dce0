import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Ledger } from '../events/ledger.js';
import { Thread } from '../threads/thread.js';
import type { Purpose } from './database.js';
import type { RecordFile } from './record-file.js';
import { RECORD_FILE } from './schema.js';
import { SqliteArchive } from './sqlite-archive.js';
import type { Store } from './store.js';
import type { StoreWorkerData } from './store.worker.js';

/** The files of a `--data-dir`, each on its thread. */
export interface StoreFiles {
  readonly store: Thread<Store>;
  readonly archive: SqliteArchive;
  /** The stored events. */
  readonly ledger: Ledger;
  close(): Promise<void>;
}

/** A record that is there can be read, whether or not this process `records`. */
export async function openStoreFiles(folder: string, purpose: Purpose, records = false): Promise<StoreFiles> {
  const script = new URL('./store.worker.js', import.meta.url);
  const dataFor = (file: StoreWorkerData['file']): { workerData: StoreWorkerData } => ({
    workerData: { purpose, file, folder },
  });
  const store = new Thread<Store>(script, dataFor('store'));
  const record =
    records || existsSync(join(folder, RECORD_FILE))
      ? new Thread<RecordFile>(script, dataFor('record'))
      : undefined;
  const stop = (): Promise<unknown> => Promise.all([record?.close(), store.close()]);

  const ledger = new Ledger();
  try {
    // The store goes first, since it may refuse the folder.
    for (const [layer, events] of await store.call('events')) ledger.set(layer, events);
    await record?.call('open');
  } catch (error) {
    await stop();
    throw error;
  }
  return {
    store,
    archive: new SqliteArchive(store, record),
    ledger,
    close: async () => {
      await Promise.all([record?.call('close'), store.call('close')]).finally(stop);
    },
  };
}
