import { type Bar, type MarketEvent, dividendFault, isDividend, isSameSymbol } from '@bellwether/market';
import { LIMITS, ProtocolError } from '@bellwether/protocol';
import type { EventFields } from '@bellwether/readers';
import type { Backend } from '../backend.js';
import { withBars } from '../bar-window.js';
import { groupBySymbol } from '../events/layers.js';

type Named = Pick<EventFields, 'symbol'>;

export function checkLimits(posts: readonly Named[]): void {
  const isCrowded = [...groupBySymbol(posts).values()].some(({ length }) => length > LIMITS.eventsOfSymbol);
  if (posts.length <= LIMITS.events && !isCrowded) return;
  throw new ProtocolError(
    'limit_exceeded',
    `A server keeps ${LIMITS.events} posted events, and ${LIMITS.eventsOfSymbol} of one symbol. ` +
      'Withdraw old ones, or give more with --events.',
  );
}

/** `brk-b` is BRK.B, unless it could be either of two. */
export function spelling(listings: Backend['listings'], written: string): string {
  const alike = listings.has(written)
    ? []
    : [...listings.keys()].filter((symbol) => isSameSymbol(written, symbol));
  return alike.length === 1 ? alike[0] : written;
}

export function respelt<Event extends Named>(
  listings: Backend['listings'],
  events: readonly Event[],
): Event[] {
  const written = new Set(events.map(({ symbol }) => symbol));
  const spellings = new Map([...written].map((symbol) => [symbol, symbol && spelling(listings, symbol)]));
  return events.map((event) => (event.symbol ? { ...event, symbol: spellings.get(event.symbol) } : event));
}

/** The first dividend that is not below its symbol's price, by the stored bars and any that are about to be. */
export async function wrongDividend(
  backend: Backend,
  events: readonly MarketEvent[],
  histories?: ReadonlyMap<string, readonly Bar[]>,
): Promise<{ event: MarketEvent; symbol: string; fault: string } | undefined> {
  const dividends = groupBySymbol(events.filter(({ kind }) => isDividend(kind)));
  for (const symbol of backend.listings.keys()) {
    const applying = [symbol, undefined].flatMap((scope) => dividends.get(scope) ?? []);
    if (applying.length === 0) continue;
    const earliest = applying.reduce((first, { time }) => Math.min(first, time), Infinity);
    const stored = await backend.bars(symbol, earliest);
    const bars = withBars([], [...(histories?.get(symbol) ?? []), ...stored]);
    for (const event of applying) {
      const fault = dividendFault(event, bars);
      if (fault) return { event, symbol, fault };
    }
  }
  return undefined;
}
