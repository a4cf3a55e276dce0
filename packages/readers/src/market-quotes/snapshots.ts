import { groupBy } from '@bellwether/core-math';
import { MINUTE_MS } from '@bellwether/market';
import type { FileQuote } from './parse-quotes.js';

/** A script that fetches a chain piece by piece stamps each piece. These bound the pause between pieces, and the whole. */
const MAX_PAUSE_MS = MINUTE_MS / 2;
const MAX_SPAN_MS = 15 * MINUTE_MS;

export interface Download {
  /** When its last piece was seen, so that no quote is known before its time. */
  time: number;
  readonly quotes: FileQuote[];
}

/** One symbol's quotes by download, oldest first. A download goes on until it pauses or a contract comes again. */
export function downloadsOf(quotes: readonly FileQuote[], fallbackTime: number): Download[] {
  const pieces = [...groupBy(quotes, ({ time }) => time ?? fallbackTime)].sort(([a], [b]) => a - b);
  if (pieces.length === 1) return [{ time: pieces[0][0], quotes: pieces[0][1] }];
  const downloads: Download[] = [];
  let seen = new Set<string>();
  let start = 0;
  for (const [time, piece] of pieces) {
    const contracts = piece.map(({ expiry, strike, right }) => `${expiry} ${strike} ${right}`);
    let download = downloads.at(-1);
    if (
      !download ||
      time - download.time > MAX_PAUSE_MS ||
      time - start > MAX_SPAN_MS ||
      contracts.some((contract) => seen.has(contract))
    ) {
      downloads.push((download = { time, quotes: [] }));
      [seen, start] = [new Set(), time];
    }
    download.time = time;
    for (const quote of piece) download.quotes.push(quote);
    for (const contract of contracts) seen.add(contract);
  }
  return downloads;
}
