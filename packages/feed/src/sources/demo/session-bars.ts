import type { Random } from '@bellwether/core-math';
import { type Bar, type Session, barStarts } from '@bellwether/market';
import type { Day } from './days.js';

/** A bar of the synthetic market, with what only its maker knows. */
export interface DemoStep {
  readonly bar: Bar;
  /** The path from its open to its close, at even steps. */
  readonly logPrices: readonly number[];
  readonly day: Day;
  /** The variance that the rest of the session usually has. */
  readonly varianceLeft: number;
}

/** Price steps inside a bar. Their extremes are its high and low. */
const TICKS = 20;
/** Log activity is AR(1) from bar to bar, which clusters volatility and volume alike. */
const ACTIVITY_MEMORY = 0.88;
const ACTIVITY_SHOCK = 0.11;
/** News comes about once in this many bars, and multiplies activity by 1.6 to 3.7. */
const BARS_PER_BURST = 110;

/** How busy each part of a session usually is, by the share of it that has passed. */
const TIME_OF_DAY: Record<'stock' | 'coin', Record<'volatility' | 'volume', (elapsed: number) => number>> = {
  // A U: the open is the wildest, and the close is the heaviest.
  stock: {
    volatility: (x) => 1 + 1.7 * Math.exp(-x / 0.11) + 0.55 * Math.exp((x - 1) / 0.05),
    volume: (x) => 1 + 3.6 * Math.exp(-x / 0.1) + 1.2 * x ** 6 + 4 * Math.exp((x - 1) / 0.02),
  },
  // One hump in New York's morning, seven hours into the session.
  coin: {
    volatility: (x) => 1 + 0.7 * Math.exp(-(((x - 0.29) / 0.1) ** 2)),
    volume: (x) => 1 + 1.6 * Math.exp(-(((x - 0.29) / 0.1) ** 2)),
  },
};

function activities(random: Random, count: number): number[] {
  let logActivity = 0;
  return Array.from({ length: count }, () => {
    const burst = random.uniform() * BARS_PER_BURST < 1 ? 0.5 + 0.8 * random.uniform() : 0;
    logActivity = ACTIVITY_MEMORY * logActivity + ACTIVITY_SHOCK * random.normal() + burst;
    return Math.exp(logActivity);
  });
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function shares(weights: readonly number[]): number[] {
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

export function toCents(logPrice: number): number {
  return Math.max(1, Math.round(100 * Math.exp(logPrice))) / 100;
}

/**
 * Cuts a day into bars. The ticks are a Brownian bridge from the day's open to its close: each takes a part of
 * the miss in proportion to its variance. As the close was drawn with the sum of those variances, the ticks are
 * independent Gaussians again, and nothing about the rest of the day can be read from its start.
 */
export function sessionSteps(day: Day, session: Session, roundTheClock: boolean, random: Random): DemoStep[] {
  const starts = barStarts(session);
  const count = starts.length;
  const shape = TIME_OF_DAY[roundTheClock ? 'coin' : 'stock'];
  const activity = activities(random, count);
  const varianceShares = shares(activity.map((a, i) => (a * shape.volatility((i + 0.5) / count)) ** 2));
  const volumeShares = shares(activity.map((a, i) => a ** 1.3 * shape.volume((i + 0.5) / count)));
  const usualShares = shares(starts.map((_, i) => shape.volatility((i + 0.5) / count) ** 2));

  const freeTicks = varianceShares.map((share) =>
    Array.from({ length: TICKS }, () => day.deviation * Math.sqrt(share / TICKS) * random.normal()),
  );
  const miss = day.logClose - day.logOpen - sum(freeTicks.map(sum));

  let logPrice = day.logOpen;
  return freeTicks.map((ticks, i) => {
    const path = [logPrice, ...ticks.map((tick) => (logPrice += tick + (miss * varianceShares[i]) / TICKS))];
    const surprise = Math.abs(logPrice - path[0]) / (day.deviation * Math.sqrt(varianceShares[i]));
    const volume = day.volume * volumeShares[i] * (0.64 + 0.45 * surprise) * Math.exp(0.2 * random.normal());
    const bar = {
      time: starts[i],
      open: toCents(path[0]),
      high: toCents(Math.max(...path)),
      low: toCents(Math.min(...path)),
      close: toCents(logPrice),
      volume: Math.ceil(volume),
    };
    return { bar, logPrices: path, day, varianceLeft: day.deviation ** 2 * sum(usualShares.slice(i + 1)) };
  });
}
