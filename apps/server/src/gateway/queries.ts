import { CHAIN_LIMITS } from '@bellwether/engine';
import { isRootOf, parseExpiry, parseOptionSymbol } from '@bellwether/market';
import { ProtocolError, type QuotesRequest, type Subscribe } from '@bellwether/protocol';
import type { Backend, Query } from '../backend.js';
import { calendarOf, findListing, type Listing } from '../listing.js';

type Listings = Backend['listings'];

/** A client's request, checked as far as it can be without the model. */
export interface SymbolQuery {
  readonly listing: Listing;
  readonly query: Query;
}

function symbolOfRoot(listings: Listings, root: string | undefined): string {
  if (root === undefined) throw new ProtocolError('bad_message', 'symbol: give a symbol, or contracts.');
  return listings.has(root) ? root : ([...listings.keys()].find((symbol) => isRootOf(root, symbol)) ?? root);
}

/** In a fixed order and once each, so that the same request, however written, is computed once. */
const distinct = <T>(items: readonly T[] | undefined): T[] | undefined =>
  items && [...new Set(items)].sort((a, b) => (a < b ? -1 : 1));

export function quotesQuery(listings: Listings, request: QuotesRequest): SymbolQuery {
  const options = distinct(request.contracts)?.map(parseOptionSymbol);
  const listing = findListing(listings, request.symbol ?? symbolOfRoot(listings, options?.[0].root));
  const stranger = options?.find(({ root }) => !isRootOf(root, listing.symbol));
  if (stranger) {
    const message = `A contract on ${stranger.root} cannot be priced from ${listing.symbol}. Ask for each symbol apart.`;
    throw new ProtocolError('bad_request', message);
  }

  const expiries = distinct(request.expiries);
  const strikes = distinct(request.strikes);
  const rights = distinct(request.rights);
  const count =
    (expiries?.length ?? 1) * (strikes?.length ?? 0) * (rights?.length ?? 2) + (options?.length ?? 0);
  if (count > CHAIN_LIMITS.contracts) {
    const message = `That is ${count} contracts, and a chain holds ${CHAIN_LIMITS.contracts}. Ask for them in parts.`;
    throw new ProtocolError('limit_exceeded', message);
  }
  const contracts = options?.map(({ root, expiry, strike, right }) => ({ root, expiry, strike, right }));
  const { exercise } = request;
  for (const expiry of expiries ?? []) parseExpiry(expiry, calendarOf(listing));
  return {
    listing,
    query: {
      topic: 'quotes',
      request: { expiries, strikes, rights, contracts, exercise },
      ticks: request.ticks || undefined,
    },
  };
}

export function subscriptionQuery(
  listings: Listings,
  message: Exclude<Subscribe, { topic: 'symbols' | 'risk' | 'scan' }>,
): SymbolQuery {
  switch (message.topic) {
    case 'model':
      return {
        listing: findListing(listings, message.symbol),
        query: { topic: 'model', until: message.until },
      };
    case 'history': {
      const { symbol, expiry, strike, right, exercise } = message;
      return {
        listing: findListing(listings, symbol),
        query: { topic: 'history', contract: { expiry, strike, right, exercise } },
      };
    }
    default:
      return quotesQuery(listings, message);
  }
}
