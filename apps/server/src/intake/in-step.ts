import { groupBy, InputError } from '@bellwether/core-math';
import { compactSnapshots } from '@bellwether/engine';
import type { Bar, SymbolMarketQuotes } from '@bellwether/market';
import { LIMITS } from '@bellwether/protocol';
import { barsEnd } from '../bar-window.js';
import { calendarOf, takesPosts } from '../listing.js';
import { splitByDue } from '../snapshots.js';
import type { SentInput } from '../symbol-input.js';
import type { FeedOptions } from './open-feed.js';

/**
 * Hands a file's snapshots of a symbol out just ahead of the bars that reach them. Posted bars may come in by another
 * process, so there the later snapshots go with the history, and wait at their symbol's pricer.
 */
export function inStep(
  all: readonly SymbolMarketQuotes[],
  feed: FeedOptions,
): (symbol: string, bars: readonly Bar[], isHistory: boolean) => SentInput | undefined {
  const waiting = groupBy(all, ({ symbol }) => symbol);
  return (symbol, bars, isHistory) => {
    const { due, early } = splitByDue(waiting.get(symbol) ?? [], feed, barsEnd(bars));
    const ahead = takesPosts(feed) ? early.splice(0) : [];
    if (ahead.length > LIMITS.earlySnapshots) {
      throw new InputError(
        `--market-quotes: ${ahead.length} snapshots of ${symbol} are later than its bars, and ` +
          `${LIMITS.earlySnapshots} can wait. To play them in step with the bars, use --feed replay.`,
      );
    }
    waiting.set(symbol, early);
    const snapshots = isHistory ? [...compactSnapshots(due), ...ahead] : due;
    if (snapshots.length === 0) return undefined;
    if (isHistory) return { kind: 'snapshots', snapshots, clock: barsEnd(bars) };

    // A live server prices the first quotes after a close as they come, and its record has that chain.
    const [{ time }] = snapshots;
    const isOvernight = feed.record && time < bars[0].time && !calendarOf(feed).sessionAt(time);
    return { kind: 'snapshots', snapshots, clock: isOvernight ? time : undefined };
  };
}
