import { extend } from '@bellwether/core-math';
import { type ExerciseDate, exerciseDate } from '../chain/exercise-dates.js';
import { callCurve } from '../chain/call-curve.js';
import { type Carry, type Market, mayExerciseEarly } from '../chain/carry.js';
import { payDividends } from '../chain/dividends.js';
import { type LearnedExpiry, learnedExpiry } from './learned-expiry.js';
import type { LearnedPaths } from '../chain/learned.js';
import { outcomesAt } from '../chain/outcomes.js';
import {
  type CrossSection,
  type KernelSegment,
  type Policy,
  type Segment,
  firstCrossSection,
  learnSegment,
} from '../chain/segment.js';

export interface SegmentOptions extends Pick<Carry, 'rate'>, Partial<Omit<Carry, 'rate'>> {
  readonly spot: number;
  /** The number of paths. */
  readonly count: number;
  /** Whether neighbouring paths share a stratum of some draw, which lowers the standard error. */
  readonly stratified: boolean;
}

/**
 * Each exercise date holds 68 bytes a path. So every segment's end is one at first, then every second, then every
 * third, for this many segments each, or for fewer if paths are very many.
 */
const DENSE_SEGMENTS = 64;
const DENSE_PATHS = 20_000;

/** Learns each segment as it comes. Only one is ever in memory, and a later one builds on the earlier. */
export function* learnInTurn(
  segments: Iterable<KernelSegment>,
  count: number,
  scalesWithSpot: boolean,
): Generator<{ policies: readonly Policy[]; end: CrossSection; hedgeShift?: number }> {
  let end = firstCrossSection(count);
  let policies: readonly Policy[] = [];
  for (const segment of segments) {
    const next = learnSegment(end, segment, scalesWithSpot);
    end = next.crossSection;
    policies = [...policies, next.policy];
    yield { policies, end, hedgeShift: segment.hedgeShift };
  }
}

/** What European options need at a segment's end, given the call curves before it. */
export function europeanPart(
  end: CrossSection,
  earlier: LearnedPaths['curves'],
): Pick<LearnedPaths, 'years' | 'outcomes' | 'curves'> {
  const outcomes = outcomesAt(end);
  return {
    years: end.years,
    outcomes,
    curves: [...earlier, { years: end.years, calls: callCurve(outcomes) }],
  };
}

/**
 * Yields the expiry at the end of each segment of simulated paths. They must have no drift, pay nothing, and scale
 * with spot: carry is applied here. An American option may be exercised now and at the ends of earlier segments.
 */
export function* learnSegments(
  segments: Iterable<Segment>,
  options: SegmentOptions,
): Generator<LearnedExpiry> {
  const { spot, count, rate, stratified, dividends = [] } = options;
  const market: Market = { spot, rate, yield: options.yield ?? 0, dividends, years: 0, varianceLeft: 1 };
  const keepsDates = mayExerciseEarly(market, 'call') || mayExerciseEarly(market, 'put');
  const dense = DENSE_SEGMENTS * Math.min(DENSE_PATHS / count, 1);
  const paying = dividends.length > 0 ? payDividends(segments, market, count) : segments;

  let curves: LearnedPaths['curves'] = [];
  let earlier: readonly ExerciseDate[] = [];
  let last: ExerciseDate | undefined;
  for (const { policies, end, hedgeShift } of learnInTurn(paying, count, true)) {
    if (last && keepsDates) {
      const { segments: passed, end: eve } = last;
      const isEve = dividends.some(({ years }) => years > eve.years && years <= end.years);
      if (isEve || passed % Math.ceil(passed / dense) === 0) earlier = [...earlier, last];
    }
    last = exerciseDate(end, policies.length, earlier.at(-1));
    const dates = [...earlier, last];
    const european = europeanPart(end, curves);
    curves = european.curves;
    yield learnedExpiry(
      extend(european, { stratified, hedgeShift, policies, exerciseDates: () => ({ policies, dates }) }),
      market,
    );
  }
}
