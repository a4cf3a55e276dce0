import { createCalendar, type Calendar, type Market } from '@bellwether/feed';
import type { SymbolInfo } from '@bellwether/protocol';

/** What each feed's bars are, and whether they are due by the wall clock or keep their own time. */
export const FEEDS = {
  demo: { kind: 'synthetic', wallClock: false },
  replay: { kind: 'replayed', wallClock: false },
  push: { kind: 'live', wallClock: false },
  alpaca: { kind: 'live', wallClock: true },
  massive: { kind: 'live', wallClock: true },
  binance: { kind: 'live', wallClock: true },
} as const;

export type FeedName = keyof typeof FEEDS;

/** A symbol, where its bars come from, and the calendar that they follow. */
export interface Listing {
  readonly symbol: string;
  readonly feed: FeedName;
  readonly market: Market;
  readonly closures: readonly string[];
}

const calendars = new Map<string, Calendar>();

export function calendarOf({ market, closures }: Pick<Listing, 'market' | 'closures'>): Calendar {
  const key = [market, ...closures].join();
  const calendar = calendars.get(key) ?? createCalendar(market, { closures });
  calendars.set(key, calendar);
  return calendar;
}

export function describeListing(listing: Listing): SymbolInfo {
  const { symbol, feed, market } = listing;
  return { symbol, feed, kind: FEEDS[feed].kind, market, zone: calendarOf(listing).zone };
}

export const MOST_BARS_A_SESSION: Readonly<Record<Market, number>> = { nyse: 78, crypto: 288 };
