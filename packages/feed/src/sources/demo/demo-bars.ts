import { createRandom } from '@bellwether/core-math';
import { BAR_MS, type Bar } from '../../bar.js';
import type { Calendar } from '../../calendar/calendar.js';
import { dayOfDate } from '../../calendar/days.js';
import { days } from './days.js';
import { sessionBars } from './session-bars.js';

export interface DemoBarsOptions {
  /** Sets the price level, volatility and volume, so each symbol is a market of its own. */
  readonly symbol: string;
  readonly calendar: Calendar;
  /** The first bar is the first to end after this time. */
  readonly from: number;
  readonly seed?: number;
}

/**
 * An endless synthetic market with a time-of-day shape, clustered volatility, bursts, overnight gaps, and volume
 * that rises with the size of a move. A bar depends on symbol, seed and time, and not on `from`.
 */
export function* demoBars({ symbol, calendar, from, seed = 1 }: DemoBarsOptions): Generator<Bar, never> {
  const random = createRandom(seed).split(symbol);
  const market = days(random.split('days'), calendar.market);
  let day = market.next().value;
  for (let session = calendar.nextSession(from); ; session = calendar.nextSession(session.close)) {
    while (day.index < dayOfDate(session.date)) day = market.next().value;
    const bars = sessionBars(day, session, calendar.market, random.split(session.date));
    yield* bars.filter((bar) => bar.time + BAR_MS > from);
  }
}
