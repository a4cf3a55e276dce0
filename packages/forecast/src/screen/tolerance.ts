import type { Bar } from '@bellwether/market';

/** No print this near its neighbours is doubted. */
export const LEAST_TOLERANCE = 0.01;
/** A print is bad if it is this many usual ranges away, or, if it is also far in itself, this many. */
const RANGES_IF_NEAR = 12;
const RANGES_IF_FAR = 4;
const FAR = 0.035;

export const BARS_BEFORE = 24;
const BARS_JUST_BEFORE = 3;
const BARS_AFTER = 4;

/** Of the values above 0, since a thinly traded stock stands still most of the time and then moves a whole tick. */
function lowerQuantile(values: readonly number[], share: number): number {
  const sorted = values.filter((value) => value > 0).sort((a, b) => a - b);
  return sorted.at(Math.floor(share * (sorted.length - 1))) ?? 0;
}

const rangeOf = ({ high, low }: Bar): number => Math.log(high / low);

/**
 * The log range of a bar about the one at `index`, which has no say in it. Real news leaves the next bars lively, and
 * a bad print does not, so the livelier side counts.
 */
export function usualRange(bars: readonly Bar[], index: number, lastKept: Bar | undefined): number {
  const before = bars.slice(Math.max(index - BARS_BEFORE, 0), index);
  // Some feeds give closes alone.
  const ranges = before.map(
    (bar, at) => rangeOf(bar) || (at > 0 ? Math.abs(Math.log(bar.close / before[at - 1].close)) : 0),
  );
  return Math.max(
    lastKept ? rangeOf(lastKept) / 2 : 0,
    lowerQuantile(ranges, 0.75),
    lowerQuantile(ranges.slice(-BARS_JUST_BEFORE), 0.5),
    lowerQuantile(bars.slice(index + 1, index + 1 + BARS_AFTER).map(rangeOf), 0.5),
  );
}

/** How far, in logs, a print may stand from its neighbours. */
export function toleranceFor(range: number): number {
  return Math.max(Math.min(RANGES_IF_NEAR * range, FAR), RANGES_IF_FAR * range, LEAST_TOLERANCE);
}
