import { isSameMarket } from '../listing.js';
import type { BarStream } from './bar-stream.js';
import type { Directory } from './directory.js';

/**
 * Format 1 took a symbol in any Unicode normal form. This lists each in its composed form, with the bars that that
 * lacks. The old subject is left as it is. Each step can be repeated, so a crash or a second process does no harm.
 */
export async function composeSymbols(directory: Directory, stream: BarStream): Promise<void> {
  for (const old of [...directory.listings.values()]) {
    const symbol = old.symbol.normalize();
    if (symbol === old.symbol) continue;
    const listing = directory.listings.get(symbol) ?? { ...old, symbol };
    if (listing.feed === old.feed && isSameMarket(listing, old)) {
      const [from, into] = await Promise.all([stream.load(old.symbol), stream.load(symbol)]);
      const taken = new Set(into.bars.map(({ time }) => time));
      const bars = from.bars.filter(({ time }) => !taken.has(time));
      if (bars.length > 0) await stream.append(listing, { kind: 'bars', bars });
      await directory.list(listing);
    }
    await directory.unlist(old.symbol);
  }
}
