import { workerData } from 'node:worker_threads';
import { answerCalls } from '../threads/calls.js';
import { openStore, type Store } from './store.js';

// Opened by the first call, so that a refusal reaches the caller as an ordinary reply.
let opened: Store | undefined;
const store = (): Store => (opened ??= openStore(workerData as string));

answerCalls({
  symbols: () => store().symbols(),
  load: (...args) => store().load(...args),
  save: (...args) => store().save(...args),
  withdrawn: (symbol) => store().withdrawn(symbol),
  prune: (...args) => store().prune(...args),
  remove: (symbol) => store().remove(symbol),
  events: () => store().events(),
  saveEvents: (layers) => store().saveEvents(layers),
  close: () => opened?.close(),
} satisfies Store);
