import type { SymbolBar } from '@bellwether/market';
import { filter, startWith, Subject } from 'rxjs';
import { Feed } from './feed.js';
import { inOrder } from './play.js';

export interface PushFeed extends Feed {
  /** Sends bars, as one batch, to those who are subscribed now. Check them with `barFault` first. */
  push(bars: readonly SymbolBar[]): void;
  complete(): void;
}

/** A feed of the caller's own bars. Each subscriber gets `history`, then whatever is pushed from then on. */
export function pushFeed(history: readonly SymbolBar[] = []): PushFeed {
  const pushed = new Subject<readonly SymbolBar[]>();
  const batches = pushed.pipe(
    filter((bars) => bars.length > 0),
    startWith(inOrder(history)),
  );
  return Object.assign(new Feed(batches), {
    push: (bars: readonly SymbolBar[]) => pushed.next(bars),
    complete: () => pushed.complete(),
  });
}
