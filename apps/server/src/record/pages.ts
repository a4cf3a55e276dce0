import { formatTime, parseTime, type Calendar, type MarketQuotes } from '@bellwether/market';
import { ProtocolError, type BarPage, type MarketQuotePage, type PageRequest } from '@bellwether/protocol';
import { ALL_TIME, type Cursor, type Entry } from '../archive.js';
import { calendarOf, findListing, type Listing } from '../listing.js';
import type { Span } from '../symbol-input.js';
import { decodeChain } from './chains.js';
import { decodeSnapshots, slotOf } from './market-quotes.js';
import { BARS_A_PAGE, recordOf, type Stored } from './stored.js';

/** A page ends with the entry that takes it past either of these. */
const PAGE = { characters: 4 * 1024 * 1024, entries: 500 };

/** A time, or the end of a date's whole day in the market's zone. */
export function lastMomentOf(text: string, calendar: Calendar): number {
  const time = parseTime(text, calendar);
  return text.includes(':') ? time : parseTime(`${text.trim()}T23:59:59.999`, calendar);
}

function parseRequest(
  { listings }: Stored,
  { symbol, from, to, after }: PageRequest,
): { listing: Listing; span: Span; after?: Cursor } {
  const listing = findListing(listings, symbol);
  const calendar = calendarOf(listing);
  const span = {
    from: from === undefined ? ALL_TIME.from : parseTime(from, calendar),
    to: to === undefined ? ALL_TIME.to : lastMomentOf(to, calendar),
  };
  if (span.from > span.to) throw new ProtocolError('bad_request', '`from` is after `to`.');
  if (after === undefined) return { listing, span };
  const [, day, sequence] = /^(\d{1,6})-(\d{1,15})$/.exec(after) ?? [];
  if (!day)
    throw new ProtocolError('bad_request', '`after` is not one that a page gave. Follow `next` as it is.');
  return { listing, span, after: { day: Number(day), sequence: Number(sequence) } };
}

function urlOf(path: string, request: PageRequest): string {
  const given = Object.entries<string | undefined>(request).flatMap(([name, value]) =>
    value ? [[name, value]] : [],
  );
  return `${path}?${new URLSearchParams(Object.fromEntries(given) as Record<string, string>).toString()}`;
}

/** Takes entries until a page is full, and says where the next page starts if any is left. */
async function fill(
  entries: AsyncIterable<Entry> | Iterable<Entry>,
  take: (entry: Entry) => Promise<number>,
): Promise<string | undefined> {
  let characters = 0;
  let count = 0;
  let after: string | undefined;
  for await (const entry of entries) {
    if (characters >= PAGE.characters || count >= PAGE.entries) return after;
    characters += await take(entry);
    count++;
    after = `${entry.day}-${entry.sequence}`;
  }
  return undefined;
}

/** The JSON of a `RecordPage`. Each chain is the text that was published, with two fields more. */
export async function recordPage(stored: Stored, request: PageRequest): Promise<Buffer> {
  const { listing, span, after } = parseRequest(stored, request);
  const chains: string[] = [];
  const end = await fill((await recordOf(stored)).read('chains', listing, span, after), async ({ bytes }) => {
    const { heading, json } = await decodeChain(bytes);
    const added = JSON.stringify({ publishedAt: heading.publishedAt, gap: heading.gap });
    chains.push(`${json.slice(0, -1)},${added.slice(1)}`);
    return json.length;
  });
  const next = end === undefined ? null : urlOf('/v1/record', { ...request, after: end });
  return Buffer.from(`{"chains":[${chains.join()}],"next":${JSON.stringify(next)}}`);
}

export async function barPage(stored: Stored, request: PageRequest): Promise<BarPage> {
  const { span } = parseRequest(stored, request);
  const bars = await stored.storedBars(request.symbol, span, BARS_A_PAGE + 1);
  const following = bars.at(BARS_A_PAGE);
  return {
    bars: bars.slice(0, BARS_A_PAGE).map(({ time, open, high, low, close, volume }) => ({
      time: formatTime(time),
      open,
      high,
      low,
      close,
      volume,
    })),
    next: following ? urlOf('/v1/bars', { ...request, from: formatTime(following.time) }) : null,
  };
}

/** About the length of one quote as JSON. */
const QUOTE_CHARACTERS = 100;

function onWire({ time, quality, quotes }: MarketQuotes): MarketQuotePage['snapshots'][number] {
  const seen = new Date(time).toISOString().replace('.000', '');
  return {
    time: seen,
    quality,
    quotes: quotes.map((quote) => ({ ...quote, expiry: formatTime(quote.expiry) })),
  };
}

export async function marketQuotePage(stored: Stored, request: PageRequest): Promise<MarketQuotePage> {
  const { listing, span, after } = parseRequest(stored, request);
  const entries = stored.archive?.read(
    'quotes',
    listing,
    { ...span, to: Math.min(slotOf(span.to), ALL_TIME.to) },
    after,
  );
  const snapshots: MarketQuotes[] = [];
  const end = await fill(entries ?? [], async ({ bytes }) => {
    const within = (await decodeSnapshots(bytes)).filter(({ time }) => span.from <= time && time <= span.to);
    snapshots.push(...within);
    return within.reduce((sum, { quotes }) => sum + quotes.length * QUOTE_CHARACTERS, 0);
  });
  return {
    snapshots: snapshots.sort((a, b) => a.time - b.time).map(onWire),
    next: end === undefined ? null : urlOf('/v1/market-quotes', { ...request, after: end }),
  };
}
