export type { ServerOptions } from './options.js';
export { runServer } from './server.js';
export { readStore, type StoreReader } from './store-reader.js';

/** Copies a store to a new folder. SQLite is loaded only now, since a server keeps it off its main thread. */
export async function backUpStore(from: string, to: string): Promise<void> {
  const { backUp } = await import('./embedded/backup.js');
  backUp(from, to);
}
