import { InputError, memoise } from '@bellwether/core-math';
import {
  type RawQuote,
  type SymbolMarketQuotes,
  MINUTE_MS,
  describeLeftOut,
  isAdjustedRoot,
  isRootOf,
  optionNamed,
  settlementsOn,
  usableQuotes,
} from '@bellwether/market';
import {
  catchError,
  concatMap,
  defer,
  EMPTY,
  filter,
  from,
  ignoreElements,
  map,
  type Observable,
  repeat,
  timer,
} from 'rxjs';
import { type Context, notify, waitUntil } from './context.js';
import { fetchPages } from './pages.js';
import type { ProviderQuote } from './provider.js';
import { Interruption } from './retry-interruptions.js';

const DELAY_MS = 15 * MINUTE_MS;

const CAUTIONS = {
  delayed: 'They are delayed by 15 minutes.',
  indicative: 'They are only indicative: they are altered, and nobody can deal at them.',
};

/** The snapshot, and a line on what it holds. */
function toSnapshot(
  { calendar, now, provider }: Context,
  symbol: string,
  fetched: readonly ProviderQuote[],
): { snapshot: SymbolMarketQuotes; summary: string } {
  const isOwn = memoise((root: string) => isRootOf(root, symbol));
  const settlements = settlementsOn(calendar);
  const named = fetched.flatMap(({ contract, bid, ask, updated }) => {
    const option = optionNamed(contract);
    return option ? [{ ...option, bid, ask, updated }] : [];
  });
  const adjusted = named.filter(({ root }) => isAdjustedRoot(root, calendar.market)).length;
  const raw = named.flatMap((quote): RawQuote[] => {
    const expiry = isOwn(quote.root) && settlements(quote.root)(quote.expiry);
    return typeof expiry === 'number' ? [{ ...quote, expiry }] : [];
  });
  const quality = fetched.find((quote) => quote.quality)?.quality;
  // A plan may delay the bars and not the quotes, or the other way round.
  const latest = now() + provider.delayMs - (quality === 'delayed' ? DELAY_MS : 0);
  const { quotes, leftOut } = usableQuotes(raw, latest, calendar.market);
  // Every quote stood as it is when the last of them changed. Outside the session, that is long before now.
  const changed = raw.reduce((time, { updated = 0 }) => Math.max(time, updated), 0);
  const time = Math.min(changed || latest, latest);

  const count =
    quotes.length > 0
      ? `${quotes.length} option quotes of ${symbol}.`
      : `no option quotes of ${symbol}: check that it has options, and that your plan has their quotes.`;
  const summary = [count, quality && CAUTIONS[quality], describeLeftOut([{ ...leftOut, adjusted }])]
    .filter(Boolean)
    .join(' ');
  return { snapshot: { symbol, time, quotes, ...(quality && { quality }) }, summary };
}

/**
 * Each symbol's whole chain, once at the start and then in rounds while the market is open. A chain whose fetch is
 * interrupted waits for the next round, so that no snapshot mixes old pages with new. A refused one is given up.
 */
export function followMarketQuotes(
  context: Context,
  symbols: readonly string[],
): Observable<SymbolMarketQuotes> {
  const { provider, calendar, now, timing } = context;
  const { optionQuotes } = provider;
  if (!optionQuotes) return EMPTY;

  function nextRound(): number {
    const time = now() + timing.quotesMs;
    return Math.max(time, calendar.nextSession(time).open);
  }

  return defer(() => {
    const refused = new Set<string>();
    const reported = new Set<string>();

    const fetchChain = (symbol: string): Observable<SymbolMarketQuotes> =>
      fetchPages(context, optionQuotes(symbol)).pipe(
        map((fetched) => {
          const { snapshot, summary } = toSnapshot(context, symbol, fetched);
          const state = `${symbol} ${snapshot.quality ?? ''} ${snapshot.quotes.length > 0}`;
          if (!reported.has(state)) notify(context, summary);
          reported.add(state);
          return snapshot;
        }),
        filter(({ quotes }) => quotes.length > 0),
        catchError((error: unknown) => {
          if (error instanceof Interruption) {
            notify(context, `option quotes: ${error.message}; trying again in the next round`);
            return timer(error.waitMs ?? 0).pipe(ignoreElements());
          }
          if (!(error instanceof InputError)) throw error;
          refused.add(symbol);
          context.onNotice(`${error.message}. Going on without option quotes of ${symbol}`);
          return EMPTY;
        }),
      );

    return from(symbols).pipe(
      filter((symbol) => !refused.has(symbol)),
      concatMap(fetchChain),
      repeat({ delay: () => (refused.size < symbols.length ? waitUntil(context, nextRound()) : EMPTY) }),
    );
  });
}
