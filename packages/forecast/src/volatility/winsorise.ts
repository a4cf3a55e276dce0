import { quantile } from '@bellwether/core-math';

/** The median size of the values that are not 0, since a price that often stands still has a scale too. */
export function medianSize(values: ArrayLike<number>): number {
  const sizes = new Float64Array(values).map(Math.abs).filter((size) => size > 0);
  return sizes.length > 0 ? quantile(sizes.sort(), 0.5) : 0;
}

export function clamp(value: number, limit: number): number {
  return Math.min(Math.max(value, -limit), limit);
}

/** Six and a half medians are 4.4 deviations of a normal sample. */
const MAX_MEDIANS = 6.5;

/** Pulls in the values that would otherwise set a sample's variance alone. */
export function winsorise(values: ArrayLike<number>): Float64Array {
  const limit = MAX_MEDIANS * medianSize(values);
  return new Float64Array(values).map((value) => clamp(value, limit));
}
