import { isDeepStrictEqual } from 'node:util';
import { splitBook, sumRisks, type Risk } from '@bellwether/engine';
import { LIMITS, ProtocolError, type RiskRequest } from '@bellwether/protocol';
import {
  combineLatest,
  distinctUntilChanged,
  filter,
  identity,
  map,
  merge,
  of,
  share,
  switchMap,
  type Observable,
} from 'rxjs';
import type { Answer, Query, Update } from '../backend.js';
import { atMost } from '../rate-limit.js';

const isAnswer = (update: Update): update is Answer => !(update instanceof ProtocolError);

/**
 * A book's risk, summed from that of each underlying, which may each be priced by another process. Positions move out
 * of `leftOut` when their underlying is listed, and back when it goes.
 */
export function watchRisk(
  { positions, ticks }: RiskRequest,
  symbols: Observable<readonly string[]>,
  watch: (symbol: string, query: Query) => Observable<Update>,
): Observable<Update> {
  return symbols.pipe(
    map((listed) => splitBook(positions, listed)),
    distinctUntilChanged((a, b) => isDeepStrictEqual(a, b)),
    switchMap(({ byUnderlying, leftOut }) => {
      const updates = [...byUnderlying].map(([symbol, held]) =>
        watch(symbol, { topic: 'risk', positions: held, ticks: ticks || undefined }).pipe(share()),
      );
      const parts = updates.map((each) =>
        each.pipe(
          filter(isAnswer),
          map(({ json }) => JSON.parse(json) as Risk),
        ),
      );
      const sums = combineLatest([...parts, of({ underlyings: [], leftOut })]).pipe(
        parts.length > 1 ? atMost(LIMITS.tickValuesPerSecond) : identity,
        map((all) => ({ json: JSON.stringify(sumRisks(all)) })),
      );
      const faults = merge(...updates).pipe(filter((update) => !isAnswer(update)));
      return merge(faults, sums);
    }),
  );
}
