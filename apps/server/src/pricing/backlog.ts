import { defer, EMPTY, exhaustMap, of, repeat, tap, type Observable, type OperatorFunction } from 'rxjs';

/** Like `concatMap`, but once more than `longest` items are waiting, `work` gets them all in one batch. */
export function concatBacklog<Item, Result>(
  longest: number,
  work: (batch: Item[]) => Observable<Result>,
): OperatorFunction<Item, Result> {
  return (items) =>
    defer(() => {
      const waiting: Item[] = [];
      const next = defer(() => work(waiting.splice(0, waiting.length > longest ? Infinity : 1)));
      return items.pipe(
        tap((item) => waiting.push(item)),
        exhaustMap(() => next.pipe(repeat({ delay: () => (waiting.length > 0 ? of(0) : EMPTY) }))),
      );
    });
}
