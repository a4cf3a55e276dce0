import { createRandom } from '@bellwether/core-math';
import { type Bar, type Calendar, BAR_MS, dayOfDate } from '@bellwether/market';
import { days, weekendDay } from './days.js';
import { type DemoStep, sessionSteps } from './session-bars.js';

export interface DemoBarsOptions {
  /** Sets the price level, volatility and volume, so each symbol is a market of its own. */
  readonly symbol: string;
  readonly calendar: Calendar;
  /** The first bar is the first to end after this time. */
  readonly from: number;
  readonly seed?: number;
}

export function* demoSteps({
  symbol,
  calendar,
  from,
  seed = 1,
}: DemoBarsOptions): Generator<DemoStep, never> {
  const random = createRandom(seed).split(symbol);
  const roundTheClock = calendar.market === 'crypto';
  const market = days(random.split('days'), roundTheClock);
  let before = market.next().value;
  let day = market.next().value;
  for (let session = calendar.nextSession(from); ; session = calendar.nextSession(session.close)) {
    const index = dayOfDate(session.date);
    while (day.index < index) [before, day] = [day, market.next().value];
    const noise = random.split(session.date);
    const today = day.index === index ? day : weekendDay(before, index, noise.split('weekend'));
    const steps = sessionSteps(today, session, roundTheClock, noise);
    yield* steps.filter(({ bar }) => bar.time + BAR_MS > from);
  }
}

/**
 * An endless synthetic market with a time-of-day shape, clustered volatility, bursts, overnight gaps, and volume
 * that rises with the size of a move. A bar depends on symbol, seed and time, and not on `from`.
 */
export function* demoBars(options: DemoBarsOptions): Generator<Bar, never> {
  const steps = demoSteps(options);
  for (;;) yield steps.next().value.bar;
}
