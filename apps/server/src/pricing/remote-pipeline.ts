import { randomUUID } from 'node:crypto';
import type { Outcome } from '@bellwether/core-math';
import type { Inputs } from '@bellwether/engine';
import { defer, finalize, noop, type Observable } from 'rxjs';
import type { Answer } from '../backend.js';
import type { Listing } from '../listing.js';
import { Interrupted, type Thread } from '../threads/thread.js';
import type { Fitted, ModelQuery, Pipelines } from './price.worker.js';

/** A pipeline on a worker, which takes calls in the order that they are subscribed to. */
export interface Pipeline {
  feed(inputs: Inputs): Observable<Fitted>;
  answer(query: ModelQuery): Observable<Outcome<Answer>>;
  /** Emits once its worker has nothing else to do. */
  readonly idle: Observable<unknown>;
}

/** Opens an empty pipeline for each subscription, and closes it with that subscription. */
export type WithPipeline = <T>(use: (pipeline: Pipeline) => Observable<T>) => Observable<T>;

export function pipelineOn(thread: Thread<Pipelines>, listing: Listing): WithPipeline {
  return (use) =>
    defer(() => {
      const key = randomUUID();
      const { generation } = thread;
      const unlessLost = <T>(call: () => Promise<T>): Observable<T> =>
        defer(() => {
          if (thread.generation !== generation) throw new Interrupted('the model was lost with its worker');
          return call();
        });
      return use({
        feed: (inputs) => unlessLost(() => thread.call('feed', key, inputs, listing)),
        answer: (query) => unlessLost(() => thread.call('answer', key, query)),
        idle: thread.idle(),
      }).pipe(finalize(() => unlessLost(() => thread.call('close', key)).subscribe({ error: noop })));
    });
}
