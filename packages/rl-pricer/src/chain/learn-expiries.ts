import { InputError } from '@bellwether/core-math';
import type { Paths } from '../paths.js';
import { type LearnedExpiry, learnSegments } from './learn-segments.js';
import type { Segment } from './segment.js';

export interface LearnOptions {
  /** Continuous and annual. Default 0. */
  readonly rate?: number;
  /** The steps at which options expire, rising. Default: the last. */
  readonly expirySteps?: readonly number[];
}

/** Fewer paths than this cannot support a regression on 32 terms. */
const MIN_PATHS = 50;
/** The range of a price relative to spot whose square single precision still holds. */
const MAX_RATIO = 1e15;

function checkShape({ count, years, prices }: Paths, expirySteps: readonly number[]): void {
  if (count < MIN_PATHS) throw new InputError(`Pricing needs at least ${MIN_PATHS} paths, not ${count}.`);
  if (prices.length !== count * years.length) {
    throw new InputError(
      `${count} paths at ${years.length} times need ${count * years.length} prices, not ${prices.length}.`,
    );
  }
  const badTime = years.findIndex((time, step) =>
    step === 0 ? time !== 0 : !(time > years[step - 1] && time < Infinity),
  );
  if (badTime >= 0)
    throw new InputError(`Times must rise from 0, but step ${badTime} is at ${years[badTime]} years.`);
  const stray = prices.subarray(0, count).findIndex((price) => price !== prices[0] || !(price > 0));
  if (stray >= 0) {
    throw new InputError(
      `Every path must start at one positive spot: path 1 starts at ${prices[0]} and path ${stray + 1} at ${prices[stray]}.`,
    );
  }
  if (
    !expirySteps.every(
      (step, at) => Number.isInteger(step) && step > (expirySteps[at - 1] ?? 0) && step < years.length,
    )
  ) {
    throw new InputError(
      `Expiries must be rising steps from 1 to ${years.length - 1}, not ${expirySteps.join(', ')}.`,
    );
  }
}

/** Returns the first path whose price cannot be used, or -1. */
function scaleStep(prices: Float64Array, scale: number, into: Float32Array): number {
  for (let path = 0; path < prices.length; path++) {
    const relative = prices[path] * scale;
    if (!(relative > 0 && relative < MAX_RATIO)) return path;
    into[path] = relative;
  }
  return -1;
}

function cutSegment({ count, years, prices }: Paths, rate: number, from: number, to: number): Segment {
  return {
    years: years.subarray(from + 1, to + 1),
    write(relativePrices) {
      for (let step = from + 1; step <= to; step++) {
        const row = prices.subarray(step * count, (step + 1) * count);
        const bad = scaleStep(
          row,
          Math.exp(-rate * years[step]) / prices[0],
          relativePrices.subarray((step - from - 1) * count),
        );
        if (bad >= 0) {
          throw new InputError(
            `Path ${bad + 1} is at ${row[bad]} at step ${step}. Prices must be above 0 and under ${MAX_RATIO} times spot.`,
          );
        }
      }
    },
  };
}

/** Learns to price and hedge every European call and put on the paths, at each expiry, in one pass. */
export function learnExpiries(paths: Paths, options: LearnOptions = {}): LearnedExpiry[] {
  const { rate = 0, expirySteps = [paths.years.length - 1] } = options;
  checkShape(paths, expirySteps);
  const segments = expirySteps.map((step, index) =>
    cutSegment(paths, rate, expirySteps[index - 1] ?? 0, step),
  );
  return [...learnSegments(segments, { spot: paths.prices[0], count: paths.count, rate, stratified: false })];
}
