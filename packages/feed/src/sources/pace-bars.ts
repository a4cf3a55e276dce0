import { InputError } from '@bellwether/core-math';
import { BAR_MS } from '@bellwether/market';
import {
  asyncScheduler,
  concatMap,
  defer,
  from,
  ignoreElements,
  concat,
  map,
  of,
  timer,
  type MonoTypeOperatorFunction,
  type Observable,
  type ObservableInput,
  type SchedulerLike,
} from 'rxjs';

/** How a recorded or synthetic market is played. */
export interface Pacing {
  /** Times real time: at 300 a bar takes a second. `Infinity` goes as fast as `ready` allows. */
  readonly speed: number;
  /** Called before each step, which then waits for the result to complete. Use it to hold back for a slow consumer. */
  readonly ready?: () => ObservableInput<unknown>;
  readonly scheduler?: SchedulerLike;
}

/** The longest delay that a timer takes. Node treats a longer one as 1 ms. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/**
 * Lets bars through at `speed` times real time. Each new start time takes the length of one bar, so nights,
 * weekends and halts are skipped, and bars with the same start go together. Time that the consumer spends counts
 * towards the next wait, but a late consumer is never sent a burst to catch up.
 */
export function paceBars<Timed extends { readonly time: number }>(
  speed: number,
  scheduler: SchedulerLike = asyncScheduler,
  ready: Pacing['ready'] = () => [],
): MonoTypeOperatorFunction<Timed> {
  const stepMs = BAR_MS / speed;
  if (!(speed > 0 && stepMs <= LONGEST_TIMER_MS)) {
    throw new InputError(`a speed of ${speed} cannot be played: 1 is real time, and 300 is a bar a second`);
  }
  return (bars) =>
    defer(() => {
      let newest = -Infinity;
      let dueAt = scheduler.now();
      const whenDue = (bar: Timed): Observable<Timed> => {
        dueAt = Math.max(dueAt + stepMs, scheduler.now());
        return timer(dueAt - scheduler.now(), scheduler).pipe(map(() => bar));
      };
      return bars.pipe(
        concatMap((bar) => {
          if (bar.time <= newest) return of(bar);
          newest = bar.time;
          return concat(
            from(ready()).pipe(ignoreElements()),
            defer(() => whenDue(bar)),
          );
        }),
      );
    });
}
