import { BAR_MS, type SymbolBar } from '@bellwether/market';
import { concat, of } from 'rxjs';
import { Feed } from './feed.js';
import type { Pacing } from './pace-bars.js';
import { inOrder, play } from './play.js';

export interface ReplayOptions extends Pacing {
  /** Of any symbols, in any order. */
  readonly bars: readonly SymbolBar[];
  /** Bars that ended by this time are the history; the rest are played. Left out, all are played. */
  readonly from?: number;
}

/** Plays recorded bars, and completes after the last. */
export function replayFeed({ bars, from = -Infinity, ...pacing }: ReplayOptions): Feed {
  const history = bars.filter((bar) => bar.time + BAR_MS <= from);
  const rest = bars.filter((bar) => bar.time + BAR_MS > from);
  return new Feed(concat(of(inOrder(history)), of(rest).pipe(play(pacing))));
}
