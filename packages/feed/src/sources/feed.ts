import type { SymbolBar } from '@bellwether/market';
import { mergeAll, Observable } from 'rxjs';

/**
 * A source of bars. Subscribe to it for one bar at a time, or to `batches` for the same bars as they became known.
 * A bar that is sent again replaces the earlier one.
 */
export class Feed extends Observable<SymbolBar> {
  /**
   * @param batches The first batch is the whole history of every symbol, oldest first. It is sent even when empty,
   *   so a consumer is warm once it has taken it. Later batches are never empty.
   */
  constructor(readonly batches: Observable<readonly SymbolBar[]>) {
    super((subscriber) => batches.pipe(mergeAll()).subscribe(subscriber));
  }
}
