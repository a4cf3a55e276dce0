import {
  type Calendar,
  type SymbolBar,
  type SymbolMarketQuotes,
  type Tick,
  BAR_MS,
} from '@bellwether/market';
import {
  concat,
  defer,
  from as each,
  map,
  mergeMap,
  type Observable,
  of,
  repeat,
  ReplaySubject,
  switchMap,
  tap,
} from 'rxjs';
import { Feed } from '../feed.js';
import type { Pacing } from '../pace-bars.js';
import { inOrder, play } from '../play.js';
import { sessionsBack } from '../sessions-back.js';
import { demoSteps } from './demo-bars.js';
import { demoQuotes } from './demo-quotes.js';
import { demoTicks } from './demo-ticks.js';
import type { DemoStep } from './session-bars.js';

export interface DemoOptions extends Pacing {
  readonly symbols: readonly string[];
  readonly calendar: Calendar;
  /** Bars that ended by this time are the history; the rest are played. */
  readonly from: number;
  /** Closed sessions of history. */
  readonly sessions: number;
  readonly seed?: number;
}

/** Ticks and quotes keep step with the bars, so they come only while those are subscribed to. */
export interface DemoFeed extends Feed {
  /** The path of the bar that is being played. */
  readonly ticks: Observable<Tick>;
  /** A synthetic chain at the end of each bar. */
  readonly marketQuotes: Observable<SymbolMarketQuotes>;
}

/** Reads an endless market in stretches. */
interface Cursor {
  readonly symbol: string;
  /** The steps that ended by a time, and were not given yet. */
  until(time: number): DemoStep[];
  peek(): DemoStep;
}

function cursor(symbol: string, steps: Generator<DemoStep, never>): Cursor {
  let next = steps.next().value;
  return {
    symbol,
    until(time) {
      const stretch: DemoStep[] = [];
      for (; next.bar.time + BAR_MS <= time; next = steps.next().value) stretch.push(next);
      return stretch;
    },
    peek: () => next,
  };
}

/** Plays the synthetic market of `demoBars` for ever. */
export function demoFeed({ symbols, calendar, from, sessions, seed, ...pacing }: DemoOptions): DemoFeed {
  const paced = play(pacing);
  const cursorsFrom = (start: number): Cursor[] =>
    symbols.map((symbol) => cursor(symbol, demoSteps({ symbol, calendar, from: start, seed })));

  const batches = defer(() => {
    const cursors = cursorsFrom(sessionsBack(calendar, from, sessions));
    const barsUntil = (time: number): SymbolBar[] =>
      cursors.flatMap((market) => market.until(time).map(({ bar }) => ({ symbol: market.symbol, ...bar })));
    let close = from;
    const nextSession = defer(() => of(barsUntil((close = calendar.nextSession(close).close))));
    const history = of(inOrder(barsUntil(from)));
    return symbols.length === 0 ? history : concat(history, nextSession.pipe(paced, repeat()));
  });

  const played = new ReplaySubject<readonly SymbolBar[]>(1);
  /** After each batch, every symbol's newest step and the one that is about to be played. */
  const positions = defer(() => {
    const cursors = cursorsFrom(sessionsBack(calendar, from, 1));
    return played.pipe(
      mergeMap((bars) => bars.slice(-1)),
      map(({ time }) =>
        cursors.map((market) => ({
          symbol: market.symbol,
          newest: market.until(time + BAR_MS).slice(-1),
          next: market.peek(),
        })),
      ),
    );
  });

  return Object.assign(new Feed(batches.pipe(tap((bars) => played.next(bars)))), {
    ticks: positions.pipe(
      switchMap((all) =>
        each(all).pipe(
          mergeMap(({ symbol, next }) => demoTicks(symbol, next, pacing.speed, pacing.scheduler)),
        ),
      ),
    ),
    marketQuotes: positions.pipe(
      mergeMap((all) =>
        all.flatMap(({ symbol, newest }) => newest.map((step) => demoQuotes(symbol, step, calendar))),
      ),
    ),
  });
}
