import { InputError } from '@bellwether/core-math';
import { type Calendar, type SymbolMarketQuotes, type Tick, excerpt } from '@bellwether/market';
import { concat, defer, filter, map, mergeMap, of, Subject, type Observable } from 'rxjs';
import { Feed } from '../sources/feed.js';
import { sessionsBack } from '../sources/sessions-back.js';
import { type ProviderName, PROVIDERS } from './adapters/index.js';
import { notify, type Context } from './context.js';
import type { SymbolEvents } from './corporate-actions.js';
import { followEvents } from './events.js';
import { barStart, foldParts, type FoldEvent } from './fold-parts.js';
import { follow } from './follow.js';
import { fetchHistory } from './history.js';
import { followMarketQuotes } from './market-quotes.js';
import type { Environment } from './provider.js';
import { screenParts, screenTicks } from './screen-parts.js';
import { DEFAULT_TIMING, type ProviderTiming } from './timing.js';

export interface ProviderOptions {
  readonly provider: ProviderName;
  readonly symbols: readonly string[];
  readonly calendar: Calendar;
  /** Closed sessions of history to fetch, besides the running one. */
  readonly sessions: number;
  /** Whether to ask for ticks too. */
  readonly ticks?: boolean;
  /** Where keys and base URLs are read. `process.env` by default. */
  readonly env?: Environment;
  /** Told of every retry and every dropped bar, in one line that holds no key. */
  readonly onNotice?: (message: string) => void;
  readonly timing?: Partial<ProviderTiming>;
  /** The wall clock, in epoch milliseconds. */
  readonly now?: () => number;
  /** The source of the backoff's jitter. */
  readonly uniform?: () => number;
}

/** A refusal of anything here is only a notice, so that the bars go on. */
export interface ProviderFeed extends Feed {
  /** Dividends and splits, fetched for as long as this is subscribed to. */
  readonly events: Observable<SymbolEvents>;
  /** Snapshots of each symbol's options, fetched for as long as this is subscribed to. */
  readonly marketQuotes: Observable<SymbolMarketQuotes>;
  /** With the option `ticks`. They share the bars' socket, so they come only while the bars are subscribed to. */
  readonly ticks: Observable<Tick>;
}

/** Symbols are joined into URLs and channel lists, where a comma, a slash or a star would mean something else. */
function checkSymbols(symbols: readonly string[]): void {
  if (symbols.length === 0) throw new InputError('a live feed needs at least one symbol');
  const bad = symbols.find((symbol) => !/^[A-Za-z0-9][\w.-]{0,31}$/.test(symbol));
  if (bad === undefined) return;
  throw new InputError(`${excerpt(bad)} is not a provider's symbol: write it like SPY, BRK.B or BTCUSDT`);
}

function warmUp(
  context: Context,
  symbols: readonly string[],
  sessions: number,
  to: number,
): Observable<FoldEvent> {
  const from = barStart(sessionsBack(context.calendar, to, sessions));
  return fetchHistory(context, symbols, { from, to, adjusted: true }).pipe(
    mergeMap((parts) => {
      const found = new Set(parts.map((part) => part.symbol));
      for (const symbol of symbols) {
        if (sessions > 0 && !found.has(symbol))
          notify(context, `no history for ${symbol}: check its spelling`);
      }
      return of<FoldEvent[]>({ type: 'fetched', parts }, { type: 'release', time: to });
    }),
  );
}

/**
 * Regular-hours five-minute bars from a live provider: the history by REST, then the stream, with corrections sent
 * as repeats. It reconnects and backfills for as long as it is subscribed to, and each subscriber has its own socket.
 *
 * A missing key throws an `InputError` at once. A refused key, plan, symbol or region fails the feed with one.
 */
export function providerFeed(options: ProviderOptions): ProviderFeed {
  const { calendar, sessions, env = process.env, now = Date.now } = options;
  const symbols = [...new Set(options.symbols)];
  checkSymbols(symbols);
  const provider = PROVIDERS[options.provider].adapter({ symbols, env, ticks: options.ticks ?? false });
  const ticks = new Subject<Tick>();
  const context: Context = {
    provider,
    calendar,
    timing: { ...DEFAULT_TIMING, ...options.timing },
    now: () => now() - provider.delayMs,
    uniform: options.uniform ?? Math.random,
    onNotice: options.onNotice ?? (() => undefined),
    onTick: (tick) => ticks.next(tick),
  };
  const bars = new Feed(
    defer(() => {
      const start = context.now();
      return concat(warmUp(context, symbols, sessions, start), follow(context, symbols, start));
    }).pipe(
      map(screenParts(context, symbols)),
      foldParts(provider.partMs, context.timing.graceMs),
      filter((bars, index) => index === 0 || bars.length > 0),
    ),
  );
  return Object.assign(bars, {
    events: followEvents(context, symbols),
    marketQuotes: followMarketQuotes(context, symbols),
    ticks: ticks.pipe(mergeMap(screenTicks(context, symbols))),
  });
}
