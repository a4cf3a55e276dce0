import { concat, defer, of, repeat } from 'rxjs';
import { BAR_MS, type Bar, type SymbolBar } from '../../bar.js';
import type { Calendar } from '../../calendar/calendar.js';
import { Feed } from '../feed.js';
import type { Pacing } from '../pace-bars.js';
import { inOrder, play } from '../play.js';
import { sessionsBack } from '../sessions-back.js';
import { demoBars } from './demo-bars.js';

export interface DemoOptions extends Pacing {
  readonly symbols: readonly string[];
  readonly calendar: Calendar;
  /** Bars that ended by this time are the history; the rest are played. */
  readonly from: number;
  /** Closed sessions of history. */
  readonly sessions: number;
  readonly seed?: number;
}

/** Reads an endless market in stretches: each call gives the bars that ended by `time` and were not given yet. */
function reader(symbol: string, bars: Generator<Bar, never>): (time: number) => SymbolBar[] {
  let next = bars.next().value;
  return (time) => {
    const stretch: SymbolBar[] = [];
    for (; next.time + BAR_MS <= time; next = bars.next().value) stretch.push({ symbol, ...next });
    return stretch;
  };
}

/** Plays the synthetic market of `demoBars` for ever. */
export function demoFeed({ symbols, calendar, from, sessions, seed, ...pacing }: DemoOptions): Feed {
  const paced = play(pacing);
  return new Feed(
    defer(() => {
      const start = sessionsBack(calendar, from, sessions);
      const readers = symbols.map((symbol) =>
        reader(symbol, demoBars({ symbol, calendar, from: start, seed })),
      );
      const barsUntil = (time: number): SymbolBar[] => readers.flatMap((read) => read(time));
      let close = from;
      const nextSession = defer(() => of(barsUntil((close = calendar.nextSession(close).close))));
      const history = of(inOrder(barsUntil(from)));
      return symbols.length === 0 ? history : concat(history, nextSession.pipe(paced, repeat()));
    }),
  );
}
