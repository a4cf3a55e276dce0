import { InputError, once } from '@bellwether/core-math';
import { type ExerciseDate, type ExerciseDates, exerciseDate } from '../chain/exercise-dates.js';
import type { Paths } from '../paths.js';
import { type Dividend, type Market, paidBy } from '../chain/carry.js';
import { europeanPart, learnInTurn } from './learn-segments.js';
import { type LearnedExpiry, learnedExpiry } from './learned-expiry.js';
import type { LearnedPaths } from '../chain/learned.js';
import type { Policy, Segment } from '../chain/segment.js';

export interface LearnOptions {
  /** Continuous and annual. Default 0. */
  readonly rate?: number;
  /** A continuous dividend yield or borrow cost, which the holder of the stock receives. Default 0. */
  readonly yield?: number;
  /** Cash that the holder of the stock receives. The paths must show the drops. */
  readonly dividends?: readonly Dividend[];
  /** The steps at which options expire, rising. Default: the last. */
  readonly expirySteps?: readonly number[];
}

/** Fewer paths than this cannot support a regression on 32 terms. */
const MIN_PATHS = 50;
/** The range of a price relative to spot whose square single precision still holds. */
const MAX_RATIO = 1e15;
/** Exercise at every step keeps 68 bytes for each price, so this is about a gigabyte. */
const MAX_AMERICAN_PRICES = 15_000_000;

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

function checkCarry({ rate, yield: payout, dividends }: Market): void {
  if (!Number.isFinite(rate + payout))
    throw new InputError(`The rate and the yield must be numbers, not ${rate} and ${payout}.`);
  const bad = dividends.find(({ years, amount }) => !(years > 0 && amount >= 0 && amount < Infinity));
  if (bad) {
    throw new InputError(
      `A dividend must be 0 or more and still to come, not ${bad.amount} at ${bad.years} years.`,
    );
  }
}

/** Returns the first path whose price cannot be used, or -1. */
function scaleStep(prices: Float64Array, scale: number, paid: number, into: Float32Array): number {
  for (let path = 0; path < prices.length; path++) {
    const relative = prices[path] * scale;
    if (!(relative > 0 && relative < MAX_RATIO)) return path;
    into[path] = relative + paid;
  }
  return -1;
}

function cutSegment({ count, years, prices }: Paths, market: Market, from: number, to: number): Segment {
  return {
    years: years.subarray(from + 1, to + 1),
    write(relativePrices) {
      for (let step = from + 1; step <= to; step++) {
        const row = prices.subarray(step * count, (step + 1) * count);
        const bad = scaleStep(
          row,
          Math.exp((market.yield - market.rate) * years[step]) / prices[0],
          paidBy(market, years[step]),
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

/** Learns the paths again, a step at a time, so that every step up to `lastStep` is an exercise date. */
function learnEveryStep(paths: Paths, market: Market, lastStep: number): ExerciseDates {
  if (paths.count * lastStep > MAX_AMERICAN_PRICES) {
    throw new InputError(
      `American exercise takes at most ${MAX_AMERICAN_PRICES} prices, and ${paths.count} paths of ${lastStep} steps are more. Give fewer of either.`,
    );
  }
  const steps = Array.from({ length: lastStep }, (_, step) => cutSegment(paths, market, step, step + 1));
  const dates: ExerciseDate[] = [];
  let policies: readonly Policy[] = [];
  for (const learned of learnInTurn(steps, paths.count, false)) {
    policies = learned.policies;
    dates.push(exerciseDate(learned.end, policies.length, dates.at(-1)));
  }
  return { policies, dates };
}

/**
 * Learns to price and hedge every call and put on the paths, at each expiry, in one pass. An American option may be
 * exercised at every step. The first that gains by it reads the paths again, so they must not change.
 */
export function learnExpiries(paths: Paths, options: LearnOptions = {}): LearnedExpiry[] {
  const { rate = 0, dividends = [], expirySteps = [paths.years.length - 1] } = options;
  const spot = paths.prices[0];
  const market = { spot, rate, yield: options.yield ?? 0, dividends, years: 0, varianceLeft: 1 };
  checkShape(paths, expirySteps);
  checkCarry(market);
  const segments = expirySteps.map((step, index) =>
    cutSegment(paths, market, expirySteps[index - 1] ?? 0, step),
  );
  const everyStep = once(() => learnEveryStep(paths, market, expirySteps[expirySteps.length - 1]));

  let curves: LearnedPaths['curves'] = [];
  return Array.from(learnInTurn(segments, paths.count, false), ({ policies, end }, index) => {
    const european = europeanPart(end, curves);
    curves = european.curves;
    const exerciseDates = (): ExerciseDates => ({
      policies: everyStep().policies.slice(0, expirySteps[index]),
      dates: everyStep().dates.slice(0, expirySteps[index]),
    });
    return learnedExpiry({ ...european, stratified: false, policies, exerciseDates }, market);
  });
}
