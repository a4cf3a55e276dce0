import { createRandom, groupBy, quantile } from '@bellwether/core-math';

export type Interval = readonly [number, number];
export type Measure<Item> = (item: Item) => number;

/** A statistic, and a 95% interval for it. */
export interface Estimate {
  readonly value: number;
  readonly interval: Interval;
}

interface Dated {
  readonly time: string;
}

const RESAMPLES = 2000;
const TAIL = 0.025;

export const dayOf = ({ time }: Dated): string => time.slice(0, 10);

export const dayCount = (items: readonly Dated[]): number => new Set(items.map(dayOf)).size;

/**
 * A function of the means of some measures. Its interval resamples whole days, since the trades of one day share its
 * luck: a circular block bootstrap, with blocks the cube root of the sample long, since errors come in runs.
 */
export function estimate<Item extends Dated>(
  items: readonly Item[],
  measures: readonly Measure<Item>[],
  statistic: (...means: number[]) => number,
): Estimate {
  const days = [...groupBy(items, dayOf)]
    .sort(([a], [b]) => a.localeCompare(b))
    .map(([, own]) => ({
      count: own.length,
      sums: measures.map((measure) => own.reduce((sum, item) => sum + measure(item), 0)),
    }));
  const over = (pick: (drawn: number) => number): number => {
    const totals = measures.map(() => 0);
    let count = 0;
    for (let drawn = 0; drawn < days.length; drawn++) {
      const day = days[pick(drawn)];
      count += day.count;
      for (let index = 0; index < totals.length; index++) totals[index] += day.sums[index];
    }
    return statistic(...totals.map((total) => total / count));
  };

  const random = createRandom(0);
  const blockLength = Math.ceil(Math.cbrt(days.length));
  let at = 0;
  const inBlocks = (drawn: number): number =>
    (at = drawn % blockLength === 0 ? random.integer(days.length) : (at + 1) % days.length);
  const resampled = Float64Array.from({ length: RESAMPLES }, () => over(inBlocks)).sort();
  return {
    value: over((drawn) => drawn),
    interval: [quantile(resampled, TAIL), quantile(resampled, 1 - TAIL)],
  };
}
