import { createRandom } from '@bellwether/core-math';
import { BAR_MS, type Bar, type Calendar } from '@bellwether/market';

interface PathOptions {
  readonly count: number;
  /** Years from now at each step, from 0. */
  readonly years: Float64Array;
  readonly vol: number;
  readonly drift?: number;
  readonly seed?: number;
}

export function equalSteps(steps: number, years: number): Float64Array {
  return new Float64Array(steps + 1).map((_, step) => (years * step) / steps);
}

/** Geometric Brownian paths from a spot of 100. */
export function lognormalPaths({ count, years, vol, drift = 0, seed = 1 }: PathOptions): {
  count: number;
  years: Float64Array;
  prices: Float64Array;
} {
  const random = createRandom(seed);
  const prices = new Float64Array(count * years.length).fill(100);
  for (let step = 1; step < years.length; step++) {
    const length = years[step] - years[step - 1];
    for (let at = step * count; at < (step + 1) * count; at++) {
      prices[at] =
        prices[at - count] *
        Math.exp((drift - vol ** 2 / 2) * length + vol * Math.sqrt(length) * random.normal());
    }
  }
  return { count, years, prices };
}

interface BarOptions {
  readonly calendar: Calendar;
  /** The first session is the first to close after this ISO time. */
  readonly from: string;
  readonly sessions: number;
  /** The standard deviation of a bar's log return. */
  readonly deviation: number;
  /** The same for the gap between sessions. */
  readonly gapDeviation?: number;
  readonly seed?: number;
}

const TICKS_PER_BAR = 10;

/** Bars of constant volatility, from a price of 100. */
export function lognormalBars({
  calendar,
  from,
  sessions,
  deviation,
  gapDeviation = 0,
  seed = 1,
}: BarOptions): Bar[] {
  const random = createRandom(seed);
  const bars: Bar[] = [];
  let price = 100;
  for (let left = sessions, session = calendar.nextSession(Date.parse(from)); left > 0; left--) {
    price *= Math.exp(gapDeviation * random.normal());
    for (let time = session.open; time < session.close; time += BAR_MS) {
      const ticks = [price];
      while (ticks.length <= TICKS_PER_BAR)
        ticks.push((price *= Math.exp((deviation / Math.sqrt(TICKS_PER_BAR)) * random.normal())));
      const volume = Math.round(1e5 * Math.exp(0.4 * random.normal()));
      bars.push({
        time,
        open: ticks[0],
        high: Math.max(...ticks),
        low: Math.min(...ticks),
        close: price,
        volume,
      });
    }
    session = calendar.nextSession(session.close);
  }
  return bars;
}

/** `lognormalPaths` on equal steps. */
export function brownian({
  steps,
  years,
  ...rest
}: Omit<PathOptions, 'years'> & { steps: number; years: number }): ReturnType<typeof lognormalPaths> {
  return lognormalPaths({ years: equalSteps(steps, years), ...rest });
}
