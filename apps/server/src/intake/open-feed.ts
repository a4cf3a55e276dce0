import { InputError } from '@bellwether/engine';
import { type SymbolEvents, demoFeed, providerFeed, replayFeed } from '@bellwether/feed';
import { SESSIONS_KEPT } from '@bellwether/forecast';
import {
  type Bar,
  type Calendar,
  type MarketEvent,
  type SymbolBar,
  type SymbolMarketQuotes,
  type Tick,
  BAR_MS,
  formatTime,
} from '@bellwether/market';
import type { Logger } from 'pino';
import { EMPTY, of, type Observable } from 'rxjs';
import { calendarOf, type Source } from '../listing.js';

export interface FeedOptions extends Source {
  readonly symbols: readonly string[];
  /** From files: what `replay` plays, and the history that `push` starts from. */
  readonly bars: readonly SymbolBar[];
  /** From a file, in place of any earlier file's. */
  readonly events?: readonly MarketEvent[];
  /** A file's snapshots, oldest first, or the feed's own. */
  readonly marketQuotes?: readonly SymbolMarketQuotes[] | 'feed';
  /** Where `demo` and `replay` start to play. */
  readonly from?: number;
  /** Whether the server records. */
  readonly record?: boolean;
  /** Times real time. */
  readonly speed?: number;
}

export interface Streams {
  /** The first is the history. */
  readonly batches: Observable<readonly SymbolBar[]>;
  readonly events: Observable<SymbolEvents>;
  readonly ticks: Observable<Tick>;
  readonly marketQuotes: Observable<SymbolMarketQuotes>;
}

interface FeedContext {
  /** Holds a played feed back until the last bars have been priced. */
  readonly ready: () => Promise<unknown>;
  readonly now: () => number;
  readonly log: Logger;
}

/** A bar every two seconds: slow enough to read, and a session in under three minutes. */
const DEMO_SPEED = 150;
const REPLAY_SPEED = 300;
/** The demo opens with the morning already drawn. */
const DEMO_HEAD_START_BARS = 24;

/** A replay needs one session behind it to quote from its first bar. */
function replayStart(bars: readonly Bar[], calendar: Calendar, from: number | undefined): number {
  const first = bars.reduce((time, bar) => Math.min(time, bar.time), Infinity);
  const end = bars.reduce((time, bar) => Math.max(time, bar.time), 0) + BAR_MS;
  if (from === undefined) return calendar.nextSession(first).close;
  if (from < end) return from;
  throw new InputError(
    `--from leaves nothing to play: the bars run from ${formatTime(first)} to ${formatTime(end)}.`,
  );
}

/** The bars, and whatever else the feed has of its own. */
function openSource(
  options: FeedOptions,
  { ready, now, log }: FeedContext,
): Partial<Streams> & Pick<Streams, 'batches'> {
  const { feed, symbols, bars, from, speed } = options;
  const calendar = calendarOf(options);
  const sessions = SESSIONS_KEPT;
  switch (feed) {
    case 'demo': {
      log.warn('the demo market is synthetic: its prices are not real');
      const start = from ?? calendar.previousSession(now()).open + DEMO_HEAD_START_BARS * BAR_MS;
      return demoFeed({ symbols, calendar, from: start, sessions, speed: speed ?? DEMO_SPEED, ready });
    }
    case 'replay':
      return replayFeed({
        bars,
        from: replayStart(bars, calendar, from),
        speed: speed ?? REPLAY_SPEED,
        ready,
      });
    case 'push':
      return { batches: of(bars) };
    default:
      return providerFeed({
        provider: feed,
        symbols,
        calendar,
        sessions,
        ticks: true,
        onNotice: (text) => log.warn(text),
      });
  }
}

/** Subscribe to `batches` last, since the others may keep step with it. */
export function openFeed(options: FeedOptions, context: FeedContext): Streams {
  const { batches, events = EMPTY, ticks = EMPTY, marketQuotes = EMPTY } = openSource(options, context);
  return { batches, events, ticks, marketQuotes: options.marketQuotes === 'feed' ? marketQuotes : EMPTY };
}
