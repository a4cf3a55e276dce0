import { defer, EMPTY, exhaustMap, of, repeat, tap, type Observable, type OperatorFunction } from 'rxjs';

/**
 * Like `concatMap`, but an item that does not count goes with the next that does, and once more than `longest` of
 * those are waiting, `work` gets them all in one batch.
 */
export function concatBacklog<Item, Result>(
  longest: number,
  work: (batch: Item[]) => Observable<Result>,
  counts: (item: Item) => boolean = () => true,
): OperatorFunction<Item, Result> {
  return (items) =>
    defer(() => {
      const waiting: Item[] = [];
      const next = defer(() => {
        const { length } = waiting.filter(counts);
        return work(
          waiting.splice(0, length > longest || length === 0 ? Infinity : waiting.findIndex(counts) + 1),
        );
      });
      return items.pipe(
        tap((item) => waiting.push(item)),
        exhaustMap(() => next.pipe(repeat({ delay: () => (waiting.length > 0 ? of(0) : EMPTY) }))),
      );
    });
}
