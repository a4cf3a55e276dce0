import { correlation, mean, variance } from '@bellwether/core-math';
import type { Day } from '../history/day.js';
import { type SlotWeights, exposure } from './time-of-day.js';

/** Real stocks show 0.35 to 0.6, well above this. */
const FULL_CORRELATION = 0.25;
/** Standard errors of correlation that are put down to chance. */
const CHANCE = 2;

/** Each bar's activity, with the time of day divided out. */
export function activities(days: readonly Day[], timeOfDay: SlotWeights): number[] {
  return days.flatMap(({ steps }) => steps.map((step) => step.activity / exposure(timeOfDay, step)));
}

export function relativeDeviation(activity: ArrayLike<number>): number {
  return Math.sqrt(variance(activity)) / mean(activity) || 0;
}

/**
 * From 0 to 1: how clearly a lively bar is followed by another. It scales every response to recent bars,
 * so that where volatility is constant the model does not chase noise.
 */
export function learnClustering(activity: readonly number[]): number {
  const ranges = activity.map((each) => Math.sqrt(Math.sqrt(each)));
  // Two bars apart, because neighbours share a price and so are alike in any market.
  const evidence = correlation(ranges.slice(2), ranges.slice(0, -2)) - CHANCE / Math.sqrt(ranges.length);
  return evidence > 0 ? Math.min(evidence / FULL_CORRELATION, 1) : 0;
}
