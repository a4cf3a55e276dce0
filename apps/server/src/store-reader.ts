import { formatTime } from '@bellwether/market';
import type {
  BarPage,
  ListedEvent,
  MarketQuotePage,
  PageRequest,
  Score,
  ScoreRequest,
  SymbolInfo,
} from '@bellwether/protocol';
import { openStoreFiles } from './embedded/store-files.js';
import { calendarOf, describeListing, type FeedKind, type FeedName, type Listing } from './listing.js';
import { barPage, marketQuotePage } from './record/pages.js';
import { scoreRecord } from './record/score.js';
import type { Stored } from './record/stored.js';

/** What a server's routes would answer about its store. */
export interface StoreReader {
  symbols(): Promise<SymbolInfo[]>;
  /** In their posted order. */
  events(): Promise<ListedEvent[]>;
  bars(request: PageRequest): Promise<BarPage>;
  marketQuotes(request: PageRequest): Promise<MarketQuotePage>;
  score(request: ScoreRequest): Promise<Score>;
}

const FEED_OF: Record<FeedKind, FeedName> = { live: 'push', replayed: 'replay', synthetic: 'demo' };

/** Reads a `--data-dir` of any format, whether or not a server runs on it, and changes nothing. */
export async function readStore<T>(folder: string, use: (reader: StoreReader) => Promise<T>): Promise<T> {
  const files = await openStoreFiles(folder, 'reading');
  const { store, archive, ledger } = files;
  try {
    const feed = FEED_OF[await store.call('kind')];
    const all = (await store.call('symbols')).map((each): Listing => ({ ...each, feed, closures: [] }));
    const stored: Stored = {
      listings: new Map(all.map((listing) => [listing.symbol, listing])),
      archive,
      events: { read: () => Promise.resolve(ledger) },
      storedBars: (symbol, span, limit) => store.call('bars', symbol, span, limit),
    };
    const marketOf = (symbol = ''): Listing['market'] =>
      (stored.listings.get(symbol) ?? all.at(0))?.market ?? 'nyse';
    const events = ledger.inForce([...ledger.symbols], (symbol) =>
      calendarOf({ market: marketOf(symbol), closures: [] }),
    );
    return await use({
      symbols: () => Promise.resolve(all.map(describeListing)),
      events: () => Promise.resolve(events.map((event) => ({ ...event, time: formatTime(event.time) }))),
      bars: (request) => barPage(stored, request),
      marketQuotes: (request) => marketQuotePage(stored, request),
      score: async (request) => JSON.parse(await scoreRecord(stored, request)) as Score,
    });
  } finally {
    await files.close();
  }
}
