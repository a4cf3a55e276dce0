import { InputError, mergeInputs } from '@bellwether/engine';
import { BAR_MS, type SymbolBar, type SymbolMarketQuotes } from '@bellwether/market';
import { LIMITS } from '@bellwether/protocol';

/**
 * Hands a file's snapshots out as a feed's bars reach them. Posted bars may come in by another process, so with
 * `allAtOnce` the later snapshots go with the history, and wait at their symbol's pricer.
 */
export function inStep(
  snapshots: readonly SymbolMarketQuotes[],
  allAtOnce: boolean,
): (batch: readonly SymbolBar[]) => SymbolMarketQuotes[] {
  const waiting = new Map<string, SymbolMarketQuotes[]>();
  for (const snapshot of snapshots) {
    if (!waiting.get(snapshot.symbol)?.push(snapshot)) waiting.set(snapshot.symbol, [snapshot]);
  }
  return (batch) => {
    const ends = new Map<string, number>();
    for (const { symbol, time } of batch) ends.set(symbol, Math.max(time + BAR_MS, ends.get(symbol) ?? 0));
    return [...waiting].flatMap(([symbol, own]) => {
      const due = own.splice(0, own.findLastIndex(({ time }) => time <= (ends.get(symbol) ?? 0)) + 1);
      const early = allAtOnce ? own.splice(0) : [];
      if (early.length > LIMITS.earlySnapshots) {
        throw new InputError(
          `--market-quotes: ${early.length} snapshots of ${symbol} are later than its bars, and ` +
            `${LIMITS.earlySnapshots} can wait. To play them in step with the bars, use --feed replay.`,
        );
      }
      const { marketQuotes = [] } = mergeInputs([{ marketQuotes: due }]);
      return [...marketQuotes, ...early].map((snapshot) => ({ ...snapshot, symbol }));
    });
  };
}
