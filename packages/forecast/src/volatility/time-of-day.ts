import { mean } from '@bellwether/core-math';
import { BAR_MS } from '@bellwether/market';
import { type Day, type Step, isComplete, slotsIn } from '../history/day.js';
import { winsorise } from './winsorise.js';

/** The width, in bars, over which one day's shape is smoothed. It narrows with the root of the number of days. */
const SMOOTHING_BARS = 12;
/** No slot is taken to be quieter than this share of the mean, so that dividing by it is safe. */
const MIN_WEIGHT = 0.05;
const PRIOR_BREAKS = 3;

/** The variance that each slot of a session carries, relative to an average bar's. */
export type SlotWeights = Float64Array;

/** The weight of all the slots that a step covers. */
export function exposure(weights: SlotWeights, { slot, span }: Pick<Step, 'slot' | 'span'>): number {
  let sum = 0;
  for (let covered = slot - span + 1; covered <= slot; covered++) sum += weights[covered];
  return sum;
}

/** Averages ranges relative to each day's own, not their squares, so that no wild day or bar sets the shape. */
function sumRanges(
  days: readonly (readonly Step[])[],
  slots: number,
): { ranges: Float64Array; counts: Float64Array } {
  const ranges = new Float64Array(slots);
  const counts = new Float64Array(slots);
  for (const steps of days) {
    const meanActivity = steps.reduce((sum, { activity, span }) => sum + activity / span, 0) / steps.length;
    if (meanActivity === 0) continue;
    for (const { slot, span, activity } of steps) {
      for (let covered = slot - span + 1; covered <= slot; covered++) {
        ranges[covered] += Math.sqrt(activity / span / meanActivity);
        counts[covered]++;
      }
    }
  }
  return { ranges, counts };
}

/**
 * The variance of the step across a break, in the units of `weights`. It comes from returns, since a gap has no
 * range of its own. The prior, worth a few days, is that the step is like two bars.
 */
function learnBreak(days: readonly Day[], slot: number, weights: SlotWeights): number {
  const scores = days.flatMap(({ steps }) => {
    const across = steps.find((step) => step.slot === slot);
    const others = steps.filter((step) => step !== across);
    const variance = mean(others.map((step) => step.change ** 2 / exposure(weights, step)));
    return across && variance > 0 ? across.change / Math.sqrt(variance) : [];
  });
  const squares = winsorise(scores).reduce((sum, score) => sum + score ** 2, 0);
  return (squares + PRIOR_BREAKS * 2 * weights[slot]) / (scores.length + PRIOR_BREAKS);
}

/** The shape of volatility through a session of `slots` bars. With no days to learn from it is flat. */
export function learnTimeOfDay(days: readonly Day[], slots: number): SlotWeights {
  const fullDays = days.filter((day) => isComplete(day) && slotsIn(day.session) === slots);
  // The slots of each break, and of the bar after it.
  const { open = 0, breaks = [] } = fullDays.at(-1)?.session ?? {};
  const pauses = breaks.map(({ start, end }) => ({
    first: (start - open) / BAR_MS,
    last: (end - open) / BAR_MS,
  }));
  const trading = fullDays.map(({ steps }) =>
    steps.filter(({ slot, span }) => pauses.every(({ first, last }) => slot < first || slot - span >= last)),
  );
  const { ranges, counts } = sumRanges(trading, slots);
  const width = SMOOTHING_BARS / Math.sqrt(Math.max(fullDays.length, 1));
  const reach = Math.ceil(3 * width);

  const weights = ranges.map((_, slot) => {
    let range = 0;
    let count = 0;
    for (let near = Math.max(slot - reach, 0); near <= Math.min(slot + reach, slots - 1); near++) {
      const nearness = Math.exp(-0.5 * ((near - slot) / width) ** 2);
      range += nearness * ranges[near];
      count += nearness * counts[near];
    }
    return count > 0 ? (range / count) ** 2 : 1;
  });
  for (const { first, last } of pauses)
    weights.fill(learnBreak(fullDays, last, weights) / (last - first + 1), first, last + 1);
  const meanWeight = weights.reduce((sum, weight) => sum + weight) / slots;
  return weights.map((weight) => Math.max(weight / meanWeight, MIN_WEIGHT));
}
