import type { Bar } from '../bar.js';
import { type MarketEvent, isDividend } from './event.js';

/**
 * Why a dividend cannot be real: it is not below the last close before its ex-date. `bars` are its symbol's, oldest
 * first. Nothing is said of one that precedes them all, which may be in the shares of before a split.
 */
export function dividendFault(
  { kind, time, value = 0 }: MarketEvent,
  bars: readonly Pick<Bar, 'time' | 'close'>[],
): string | undefined {
  const spot = isDividend(kind) ? bars.findLast((bar) => bar.time < time)?.close : undefined;
  return spot !== undefined && value >= spot
    ? `The dividend of ${value} is not below the spot price, ${spot}. Give the cash per share, in the currency of the bars.`
    : undefined;
}
