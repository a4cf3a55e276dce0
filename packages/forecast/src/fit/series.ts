import type { Bar, Calendar, MarketEvent, SymbolHistory } from '@bellwether/market';
import type { Day } from '../history/day.js';
import { addInputs, emptyHistory } from '../history/history.js';
import { SESSIONS_KEPT } from '../history/received.js';
import { type News, listNews } from '../volatility/news.js';

/** An unbroken stretch of one symbol's history. */
export interface Series {
  readonly symbol: string;
  /** Its days as a live model would screen and adjust them, which it does for a limited number at a time. */
  readonly windows: readonly (readonly Day[])[];
  readonly news: readonly News[];
}

/** Across a longer hole, what came before says nothing of what follows. */
const MAX_HOLE_MS = 30 * 86_400_000;

/** The bars of each session, in runs with no long hole. */
function unbrokenRuns(bars: readonly Bar[], calendar: Calendar): Bar[][][] {
  const runs: Bar[][][] = [];
  let close = -Infinity;
  for (const bar of bars) {
    if (bar.time - close > MAX_HOLE_MS) runs.push([]);
    const sessions = runs[runs.length - 1];
    if (bar.time >= close) {
      sessions.push([]);
      ({ close } = calendar.nextSession(bar.time));
    }
    sessions[sessions.length - 1].push(bar);
  }
  return runs;
}

export function seriesOf(
  { symbol, bars }: SymbolHistory,
  {
    calendar,
    events,
    fedDays,
  }: { calendar: Calendar; events: readonly MarketEvent[]; fedDays: readonly string[] },
): Series[] {
  const start = addInputs(emptyHistory(calendar), { events }, symbol);
  const news = listNews(start.events, fedDays);
  return unbrokenRuns(bars, calendar).map((sessions) => ({
    symbol,
    news,
    windows: Array.from({ length: Math.ceil(sessions.length / SESSIONS_KEPT) }, (_, window) => {
      const own = sessions.slice(window * SESSIONS_KEPT, (window + 1) * SESSIONS_KEPT);
      return addInputs(start, { bars: own.flat() }, symbol).days;
    }),
  }));
}
