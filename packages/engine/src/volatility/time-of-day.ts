import { type Day, type Step, isComplete, slotsIn } from '../history/day.js';

/** The width, in bars, over which one day's shape is smoothed. It narrows with the root of the number of days. */
const SMOOTHING_BARS = 12;
/** No slot is taken to be quieter than this share of the mean, so that dividing by it is safe. */
const MIN_WEIGHT = 0.05;

/** The variance that each slot of a session carries, relative to an average bar's. */
export type SlotWeights = Float64Array;

/** The weight of all the slots that a step covers. */
export function exposure(weights: SlotWeights, { slot, span }: Pick<Step, 'slot' | 'span'>): number {
  let sum = 0;
  for (let covered = slot - span + 1; covered <= slot; covered++) sum += weights[covered];
  return sum;
}

/** Averages ranges relative to each day's own, not their squares, so that no wild day or bar sets the shape. */
function sumRanges(days: readonly Day[], slots: number): { ranges: Float64Array; counts: Float64Array } {
  const ranges = new Float64Array(slots);
  const counts = new Float64Array(slots);
  for (const { steps } of days) {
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

/** The shape of volatility through a session of `slots` bars. With no days to learn from it is flat. */
export function learnTimeOfDay(days: readonly Day[], slots: number): SlotWeights {
  const fullDays = days.filter((day) => isComplete(day) && slotsIn(day.session) === slots);
  const { ranges, counts } = sumRanges(fullDays, slots);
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
  const meanWeight = weights.reduce((sum, weight) => sum + weight) / slots;
  return weights.map((weight) => Math.max(weight / meanWeight, MIN_WEIGHT));
}
