import { groupBy, InputError } from '@bellwether/core-math';
import { mergeInputs } from '@bellwether/engine';
import type { MarketQuotes, SymbolMarketQuotes } from '@bellwether/market';
import { LIMITS } from '@bellwether/protocol';
import { takesPosts, type Source } from '../listing.js';
import { splitByDue } from '../snapshots.js';

/**
 * Hands a file's snapshots of a symbol out as its bars reach them. Posted bars may come in by another process, so
 * there the later snapshots go with the history, and wait at their symbol's pricer.
 */
export function inStep(
  snapshots: readonly SymbolMarketQuotes[],
  source: Source,
): (symbol: string, barsEnd: number | undefined) => MarketQuotes[] {
  const waiting = groupBy(snapshots, ({ symbol }) => symbol);
  return (symbol, barsEnd) => {
    const { due, early } = splitByDue(waiting.get(symbol) ?? [], source, barsEnd);
    const ahead = takesPosts(source) ? early.splice(0) : [];
    if (ahead.length > LIMITS.earlySnapshots) {
      throw new InputError(
        `--market-quotes: ${ahead.length} snapshots of ${symbol} are later than its bars, and ` +
          `${LIMITS.earlySnapshots} can wait. To play them in step with the bars, use --feed replay.`,
      );
    }
    waiting.set(symbol, early);
    return [...(mergeInputs([{ marketQuotes: due }]).marketQuotes ?? []), ...ahead];
  };
}
