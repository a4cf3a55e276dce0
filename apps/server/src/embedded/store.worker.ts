import { workerData } from 'node:worker_threads';
import { answerCalls, type Api } from '../threads/calls.js';
import type { Purpose } from './database.js';
import { openRecord } from './record-file.js';
import { openStore } from './store.js';

export interface StoreWorkerData {
  readonly purpose: Purpose;
  readonly file: 'store' | 'record';
  readonly folder: string;
}

const { file, folder, purpose } = workerData as StoreWorkerData;

// Opened by the first call, so that a refusal reaches the caller as an ordinary reply.
let opened: Api | undefined;
const open = (): Api => (file === 'store' ? openStore : openRecord)(folder, purpose);

answerCalls((name) => (name === 'close' && !opened ? () => undefined : (opened ??= open())[name]));
