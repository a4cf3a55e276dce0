import { BAR_MS, type Bar, type SymbolBar } from '@bellwether/market';
import { ERRORS, LIMITS, ProtocolError } from '@bellwether/protocol';
import {
  concatMap,
  defer,
  EMPTY,
  from,
  groupBy,
  ignoreElements,
  lastValueFrom,
  merge,
  mergeMap,
  Observable,
  retry,
  share,
  takeUntil,
  throwError,
  timer,
  ReplaySubject,
} from 'rxjs';
import type { Backend } from '../backend.js';
import { newestSessions, withBars } from '../bar-window.js';
import type { EventIntake } from './event-intake.js';
import { calendarOf, isSameMarket, listingOf, takesPosts, type Listing } from '../listing.js';
import { concatBacklog } from '../backlog.js';
import type { Telemetry } from '../telemetry.js';
import { inStep } from './in-step.js';
import type { Intake } from './intake.js';
import { openFeed, type FeedOptions, type Streams } from './open-feed.js';

const RETRY_MS = 500;
const SYMBOLS_AT_ONCE = 64;

interface FeedServices extends Telemetry {
  readonly backend: Backend;
  readonly intake: Intake;
  readonly events: EventIntake;
  readonly now: () => number;
}

function bySymbol(batch: readonly SymbolBar[]): Map<string, Bar[]> {
  const groups = new Map<string, Bar[]>();
  for (const { symbol, ...bar } of batch) {
    if (!groups.get(symbol)?.push(bar)) groups.set(symbol, [bar]);
  }
  return groups;
}

function lastBarEnds(bars: readonly SymbolBar[]): Map<string, number> {
  const ends = new Map<string, number>();
  for (const { symbol, time } of bars) ends.set(symbol, Math.max(time + BAR_MS, ends.get(symbol) ?? 0));
  return ends;
}

/** Works on each symbol's items in order, and on all that came meanwhile at once. */
function perSymbol<Item extends { readonly symbol: string }>(
  items: Observable<Item>,
  work: (symbol: string, batch: Item[]) => Observable<unknown>,
): Observable<unknown> {
  return items.pipe(
    groupBy(({ symbol }) => symbol),
    mergeMap((own) => own.pipe(concatBacklog(0, (batch) => work(own.key, batch)))),
  );
}

/**
 * Moves a feed's bars into the backend for as long as it is subscribed to, and emits after each batch. A full disk or
 * an absent broker only delays the bars. A played feed waits for the pricer, so that every bar gets its chain.
 */
export function runFeed(options: FeedOptions, services: FeedServices): Observable<unknown> {
  const { backend, intake, events, now, log } = services;
  const { symbols, marketQuotes: quoted = [] } = options;
  const ends = lastBarEnds(options.feed === 'replay' ? options.bars : []);
  const listing = (symbol: string): Listing => ({ ...listingOf(symbol, options), endsAt: ends.get(symbol) });

  function whenItMayPass(error: unknown, failures: number): Observable<unknown> {
    if (!(error instanceof ProtocolError && ERRORS[error.code].transient)) return throwError(() => error);
    if (failures === 1) log.warn({ cause: error.message }, 'the feed is waiting');
    return timer(RETRY_MS);
  }

  /** None of these holds up a bar. A tick that cannot be passed on is not worth a second try. */
  function besideBars({ events: reports, marketQuotes, ticks }: Streams): Observable<never> {
    const surely = (work: () => Promise<unknown>): Observable<unknown> =>
      defer(work).pipe(retry({ delay: whenItMayPass }));
    const reported = reports.pipe(share());
    const warned = new Set<string>();
    return merge(
      reported.pipe(concatMap(({ symbol, events: all }) => surely(() => events.takeReported(symbol, all)))),
      perSymbol(reported, (symbol, batch) => {
        const { diagnostics = [] } = batch[batch.length - 1];
        if (diagnostics.length > 0) warned.add(symbol);
        else if (!warned.delete(symbol)) return EMPTY;
        return surely(() => backend.take(symbol, { kind: 'diagnostics', diagnostics }));
      }),
      perSymbol(marketQuotes, (symbol, batch) => {
        const snapshots = batch.slice(-LIMITS.earlySnapshots * 2);
        return surely(() => backend.take(symbol, { kind: 'snapshots', snapshots }));
      }),
      perSymbol(ticks, (symbol, batch) =>
        from(backend.take(symbol, { kind: 'ticks', ticks: batch }).catch(() => undefined)),
      ),
    ).pipe(ignoreElements());
  }

  return new Observable((subscriber) => {
    const stopped = new ReplaySubject<void>(1);

    const forEach = <T>(items: Iterable<T>, work: (item: T) => Promise<unknown>): Promise<unknown> =>
      lastValueFrom(
        from(items).pipe(
          mergeMap((item) => defer(() => work(item)).pipe(retry({ delay: whenItMayPass })), SYMBOLS_AT_ONCE),
          takeUntil(stopped),
        ),
        { defaultValue: undefined },
      );

    function store(symbol: string, bars: Bar[], isHistory: boolean): Promise<void> {
      if (!isHistory) return intake.take(listing(symbol), bars);
      if (takesPosts(options)) return intake.fillIn(listing(symbol), bars);
      return intake.take(listing(symbol), newestSessions(bars, calendarOf(options)));
    }

    let stored: Promise<unknown> = Promise.resolve();
    const ready = (): Promise<unknown> =>
      stored.then(() => forEach(symbols, (symbol) => backend.settled(symbol, 'priced')));
    const streams = openFeed(options, { ready, now, log });

    subscriber.add(() => stopped.next());
    // Symbols that posts added take this process's calendar and clock too, which may have changed since.
    const posted = [...backend.listings.values()]
      .filter((known) => takesPosts(options) && takesPosts(known) && isSameMarket(known, options))
      .map(({ symbol }) => symbol);
    const own = [...new Set([...symbols, ...posted])];

    const aheadOf = inStep(quoted === 'feed' ? [] : quoted, options);

    // A file's events and snapshots go in ahead of their bars, so that no chain is quoted without them.
    async function take(batch: readonly SymbolBar[], isHistory: boolean): Promise<void> {
      const groups = bySymbol(batch);
      if (isHistory && options.events) {
        const histories = new Map(own.map((symbol) => [symbol, groups.get(symbol) ?? []]));
        await forEach([options.events], (file) => events.takeFile(file, histories));
      }
      const quotes = (isHistory ? own : [...groups.keys()]).flatMap((symbol) => {
        const input = aheadOf(symbol, withBars([], groups.get(symbol) ?? []), isHistory);
        return input ? { symbol, input } : [];
      });
      await forEach(quotes, ({ symbol, input }) => backend.take(symbol, input));
      await forEach(groups, ([symbol, bars]) => store(symbol, bars, isHistory));
    }

    const bars = streams.batches.pipe(concatMap((batch, index) => (stored = take(batch, index === 0))));
    return from(forEach(own, (symbol) => backend.list(listing(symbol))))
      .pipe(concatMap(() => merge(besideBars(streams), bars)))
      .subscribe(subscriber);
  });
}
