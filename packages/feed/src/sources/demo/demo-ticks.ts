import { type Tick, BAR_MS } from '@bellwether/market';
import { concatMap, from, map, type Observable, type SchedulerLike, timer } from 'rxjs';
import { type DemoStep, toCents } from './session-bars.js';

/** Ticks closer than this in real time are thinned out, so a fast demo has none. */
const SHORTEST_GAP_MS = 250;

/** The prices that a bar passes through before its close, spread over the time that it takes to play. */
export function demoTicks(
  symbol: string,
  { bar, logPrices }: DemoStep,
  speed: number,
  scheduler?: SchedulerLike,
): Observable<Tick> {
  const stepMs = BAR_MS / (logPrices.length - 1);
  const stride = Math.ceil((SHORTEST_GAP_MS * speed) / stepMs);
  const ticks = logPrices
    .map((logPrice, i): Tick => ({ symbol, time: bar.time + i * stepMs, price: toCents(logPrice) }))
    .filter((_, i) => i > 0 && i < logPrices.length - 1 && i % stride === 0);
  return from(ticks).pipe(
    concatMap((tick) => timer((stride * stepMs) / speed, scheduler).pipe(map(() => tick))),
  );
}
