import type { Bar } from '@bellwether/feed';
import { Observable } from 'rxjs';
import type { Listing } from '../listing.js';
import type { Thread } from '../threads/thread.js';
import type { ModelQuery, Models } from './models.js';
import { Replica } from './replica.js';

/** A session of more bars than this, such as a crypto day, is answered at every second or third. */
const MOST_ANSWERS = 96;

export interface Recomputation {
  readonly listing: Listing;
  /** The bars before the stretch, which are taken in at once. */
  readonly before: readonly Bar[];
  /** The bars after each of which the query is answered. */
  readonly stretch: readonly Bar[];
  readonly query: ModelQuery;
}

export type Recompute = (job: Recomputation) => Observable<string>;

/**
 * Answers a query as it stood after each of some past bars, by the same fold as the live model. The work has a
 * thread to itself, so no live chain ever queues behind it, and runs one job at a time, so its memory is bounded.
 */
export function recomputeOn(thread: Thread<Models>): Recompute {
  let queue = Promise.resolve();
  return ({ listing, before, stretch, query }) =>
    new Observable((subscriber) => {
      const replica = new Replica(thread, listing);
      const stride = Math.ceil(stretch.length / MOST_ANSWERS);

      async function run(): Promise<void> {
        for (let from = 0; from < stretch.length && !subscriber.closed; from += stride) {
          const upTo = from + stride;
          // A refusal to lower the priority costs only speed.
          if (!replica.alive) await thread.call('yieldToOthers').catch(() => undefined);
          const bars = replica.alive ? stretch.slice(from, upTo) : [...before, ...stretch.slice(0, upTo)];
          const [result] = (await replica.step(bars, [query])).results;
          if ('json' in result) subscriber.next(result.json);
        }
        subscriber.complete();
      }

      queue = queue
        .then(run)
        .catch((error: unknown) => subscriber.error(error))
        .finally(() => replica.forget());
    });
}
