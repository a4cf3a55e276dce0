import { randomUUID } from 'node:crypto';
import type { Inputs } from '@bellwether/engine';
import { defer, finalize, type Observable } from 'rxjs';
import type { Listing } from '../listing.js';
import { Interrupted, type Thread } from '../threads/thread.js';
import type { ModelQuery, Outcome, Pipelines } from './price.worker.js';

export type Step = (inputs: Inputs, queries: readonly ModelQuery[]) => Observable<Outcome>;

/** Opens an empty pipeline on a worker for each subscription, and closes it with that subscription. */
export type WithPipeline = <Result>(use: (step: Step) => Observable<Result>) => Observable<Result>;

export function pipelineOn(thread: Thread<Pipelines>, listing: Listing): WithPipeline {
  return (use) =>
    defer(() => {
      const [key, { generation }] = [randomUUID(), thread];
      let steps = 0;
      const step: Step = (inputs, queries) =>
        defer(() => {
          if (thread.generation !== generation) throw new Interrupted('the model was lost with its worker');
          return thread.call('step', key, { ...inputs, queries, open: steps++ === 0 ? listing : undefined });
        });
      // If the worker dies first, the pipeline is gone all the same.
      const close = (): unknown =>
        thread.generation === generation && thread.call('close', key).catch(() => undefined);
      return use(step).pipe(finalize(close));
    });
}
