import { groupBy } from '@bellwether/core-math';
import { compactSnapshots, MEMORY_MS } from '@bellwether/engine';
import { BAR_MS, type MarketQuote, type MarketQuotes } from '@bellwether/market';
import { ALL_TIME, type Archive } from '../archive.js';
import type { Listing } from '../listing.js';
import { splitByDue } from '../snapshots.js';
import { compress, decompress } from './compress.js';

/** A snapshot by columns, which compress far better than rows. */
type Columns = Omit<MarketQuotes, 'quotes'> & {
  readonly [Field in Exclude<keyof MarketQuote, 'root'>]: readonly MarketQuote[Field][];
} & { readonly root: readonly (string | null)[] };

/** Loading compacts what it holds after this many snapshots, which bounds its memory. */
const HELD_AT_ONCE = 32;

function toColumns({ time, quality, quotes }: MarketQuotes): Columns {
  return {
    time,
    quality,
    expiry: quotes.map(({ expiry }) => expiry),
    strike: quotes.map(({ strike }) => strike),
    right: quotes.map(({ right }) => right),
    bid: quotes.map(({ bid }) => bid),
    ask: quotes.map(({ ask }) => ask),
    root: quotes.map(({ root }) => root ?? null),
  };
}

function fromColumns({ expiry, strike, right, bid, ask, root, ...about }: Columns): MarketQuotes {
  const quotes = root.map((name, row) => ({
    expiry: expiry[row],
    strike: strike[row],
    right: right[row],
    bid: bid[row],
    ask: ask[row],
    ...(name !== null && { root: name }),
  }));
  return { ...about, quotes };
}

export async function decodeSnapshots(bytes: Uint8Array): Promise<MarketQuotes[]> {
  return (JSON.parse(await decompress(bytes)) as Columns[]).map(fromColumns);
}

/** Quotes are filed by the end of the bar in which they were seen. */
export const slotOf = (time: number): number => Math.ceil(time / BAR_MS) * BAR_MS;

/** Keeps each contract's last quote of each bar. */
export async function saveSnapshots(
  archive: Archive,
  listing: Listing,
  snapshots: readonly MarketQuotes[],
): Promise<void> {
  for (const [slot, arrivals] of groupBy(snapshots, ({ time }) => slotOf(time))) {
    await archive.put('quotes', listing, slot, async (stored) => {
      const all = [...(stored ? await decodeSnapshots(stored) : []), ...arrivals];
      return compress(JSON.stringify(compactSnapshots(all).map(toColumns)));
    });
  }
}

/** All that can still bear on prices after bars that end at a time. */
export async function loadSnapshots(
  archive: Archive,
  listing: Listing,
  barsEnd: number | undefined,
): Promise<MarketQuotes[]> {
  const span = { ...ALL_TIME, from: barsEnd === undefined ? 0 : barsEnd - MEMORY_MS };
  const waiting: MarketQuotes[] = [];
  let inForce: MarketQuotes[] = [];
  let unmerged = 0;
  for await (const { bytes } of archive.read('quotes', listing, span)) {
    const { due, early } = splitByDue(await decodeSnapshots(bytes), listing, barsEnd);
    waiting.push(...early);
    inForce.push(...due);
    if (++unmerged % HELD_AT_ONCE === 0) inForce = compactSnapshots(inForce);
  }
  return [...inForce, ...waiting];
}
