import { type ProviderName, PROVIDER_NAMES } from '@bellwether/feed';
import {
  type Calendar,
  type MarketSpec,
  closingRootOf,
  createCalendar,
  listedTerms,
} from '@bellwether/market';
import { ProtocolError, type SymbolInfo } from '@bellwether/protocol';

const PROVIDER = { kind: 'live', wallClock: true } as const;

/** What each feed's bars are, and whether they are due by the wall clock or keep their own time. */
export const FEEDS = {
  demo: { kind: 'synthetic', wallClock: false },
  replay: { kind: 'replayed', wallClock: false },
  push: { kind: 'live', wallClock: false },
  ...(Object.fromEntries(PROVIDER_NAMES.map((name) => [name, PROVIDER])) as Record<
    ProviderName,
    typeof PROVIDER
  >),
} as const;

export type FeedName = keyof typeof FEEDS;
export type FeedKind = (typeof FEEDS)[FeedName]['kind'];

/** A symbol, where its bars come from, and the calendar that they follow. */
export interface Listing {
  readonly symbol: string;
  readonly feed: FeedName;
  readonly market: MarketSpec;
  readonly closures: readonly string[];
  /** Its bars are due by the wall clock, though its feed's need not be. */
  readonly wallClock?: boolean;
  /** In a replay: the end of its last bar. */
  readonly endsAt?: number;
}

/** What a feed lists each of its symbols as. */
export type Source = Omit<Listing, 'symbol' | 'endsAt'>;

/** Whether bars come by post, which may also add and remove symbols. */
export const takesPosts = (source: Source | undefined): boolean => source?.feed === 'push';

export const isOnWallClock = ({ wallClock, feed }: Source): boolean => wallClock ?? FEEDS[feed].wallClock;

export function listingOf(symbol: string, { feed, market, closures, wallClock }: Source): Listing {
  return { symbol, feed, market, closures, ...(wallClock && { wallClock }) };
}

const calendars = new Map<string, Calendar>();

export function calendarOf({ market, closures }: Pick<Listing, 'market' | 'closures'>): Calendar {
  const key = JSON.stringify([market, closures]);
  const calendar = calendars.get(key) ?? createCalendar(market, { closures });
  calendars.set(key, calendar);
  return calendar;
}

export function describeListing(listing: Listing): SymbolInfo {
  const { symbol, feed } = listing;
  const { market, zone } = calendarOf(listing);
  const { exercise, multiplier } = listedTerms(symbol, market);
  return {
    symbol,
    feed,
    kind: FEEDS[feed].kind,
    market,
    zone,
    exercise,
    root: closingRootOf(symbol, market),
    multiplier,
  };
}

/** A calendar may gain holidays or change its hours, and is still the same market's. */
export function isSameMarket(a: Source, b: Source): boolean {
  const [one, other] = [a, b].map(calendarOf);
  return one.market === other.market && one.zone === other.zone;
}

const NAMED_SYMBOLS = 10;

export function findListing(listings: ReadonlyMap<string, Listing>, symbol: string): Listing {
  const listing = listings.get(symbol);
  if (listing) return listing;
  const some = [...listings.keys()].slice(0, NAMED_SYMBOLS).join(', ');
  const known = listings.size > NAMED_SYMBOLS ? `${some} and more` : some || 'none yet';
  throw new ProtocolError('unknown_symbol', `The server has no symbol ${symbol}. It has ${known}.`);
}
