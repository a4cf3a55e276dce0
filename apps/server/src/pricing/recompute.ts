import type { Inputs } from '@bellwether/engine';
import type { Bar } from '@bellwether/market';
import {
  bufferCount,
  catchError,
  concatAll,
  concatMap,
  EMPTY,
  from,
  Observable,
  ReplaySubject,
  Subject,
  takeUntil,
  tap,
} from 'rxjs';
import type { Answer } from '../backend.js';
import type { Listing } from '../listing.js';
import type { Thread } from '../threads/thread.js';
import type { ModelQuery, Pipelines } from './price.worker.js';
import { pipelineOn, type Pipeline } from './remote-pipeline.js';

/** A session of more bars than this, such as a crypto day, is answered at every second or third. */
const MOST_ANSWERS = 96;

export interface Recomputation {
  readonly listing: Listing;
  /** What was known before the stretch, which is taken in at once. */
  readonly before: Inputs;
  /** The bars after each of which the query is answered. */
  readonly stretch: readonly Bar[];
  readonly query: ModelQuery;
}

export type Recompute = (job: Recomputation) => Observable<Answer>;

function replay(pipeline: Pipeline, { before, stretch, query }: Recomputation): Observable<Answer> {
  return pipeline.feed(before).pipe(
    concatMap(() => from(stretch).pipe(bufferCount(Math.ceil(stretch.length / MOST_ANSWERS)))),
    concatMap((bars) => pipeline.feed({ bars }).pipe(concatMap(() => pipeline.answer(query)))),
    concatMap((outcome) => ('value' in outcome ? [outcome.value] : [])),
  );
}

/**
 * Answers a query as it stood after each of some past bars. The work has a thread to itself, so no live chain ever
 * queues behind it, and runs one job at a time, so its memory is bounded.
 */
export function recomputeOn(thread: Thread<Pipelines>): Recompute {
  const jobs = new Subject<Observable<unknown>>();
  jobs.pipe(concatAll()).subscribe();
  return (job) =>
    new Observable((subscriber) => {
      const unwanted = new ReplaySubject<void>(1);
      const answers = pipelineOn(thread, job.listing)((pipeline) => replay(pipeline, job));
      jobs.next(
        answers.pipe(
          tap(subscriber),
          takeUntil(unwanted),
          catchError(() => EMPTY),
        ),
      );
      return () => unwanted.next();
    });
}
