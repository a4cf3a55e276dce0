import { ProtocolError } from '@bellwether/protocol';
import {
  combineLatest,
  distinctUntilChanged,
  identity,
  map,
  of,
  startWith,
  type MonoTypeOperatorFunction,
  type Observable,
} from 'rxjs';
import type { Query, Update } from './backend.js';

/** How long after a change of the bars the answer from before it may still pass for current. */
export const OVERDUE_MS = 2500;

/**
 * Marks the answers that cannot be shown to follow from the newest bars, and repeats the last when that changes.
 *
 * @param dues The least `revision` that an answer must have by now, each time that it rises.
 * @param isInformed Whether `dues` is known to be complete.
 */
export function markOverdue(
  { topic }: Query,
  dues: Observable<number>,
  isInformed: Observable<boolean> = of(true),
): MonoTypeOperatorFunction<Update> {
  // The other answers have no status.
  if (topic !== 'quotes' && topic !== 'risk') return identity;
  return (updates) =>
    combineLatest([dues.pipe(startWith(0)), isInformed, updates]).pipe(
      map(([due, informed, update]) => ({
        update,
        isBehind: !(update instanceof ProtocolError) && (!informed || (update.revision ?? due) < due),
      })),
      distinctUntilChanged((a, b) => a.update === b.update && a.isBehind === b.isBehind),
      map(({ update, isBehind }) =>
        isBehind && !(update instanceof ProtocolError) ? { ...update, isBehind } : update,
      ),
    );
}
