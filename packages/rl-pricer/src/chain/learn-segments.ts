import { type Segment, type Policy, firstCrossSection, learnSegment } from './segment.js';
import { outcomesAt } from './outcomes.js';
import { type LearnedOption, type Option, priceOptions } from './price-options.js';
import { type CallCurve, callCurve } from './call-curve.js';

/** One expiry, learned. It prices any strike without going over the steps again. */
export interface LearnedExpiry {
  readonly years: number;
  /** An option's numbers do not depend on which others are asked for. */
  price(options: readonly Option[]): LearnedOption[];
}

export interface SegmentOptions {
  readonly spot: number;
  /** The number of paths. */
  readonly count: number;
  readonly rate: number;
  /** Whether neighbouring paths share a stratum of some draw, which lowers the standard error. */
  readonly stratified: boolean;
}

/**
 * Learns each segment as it comes and yields the expiry at its end. Only one segment of the paths is ever in memory,
 * and a later expiry builds on the earlier ones.
 */
export function* learnSegments(
  segments: Iterable<Segment>,
  { count, ...market }: SegmentOptions,
): Generator<LearnedExpiry> {
  let crossSection = firstCrossSection(count);
  let policies: readonly Policy[] = [];
  let curves: readonly CallCurve[] = [];
  for (const segment of segments) {
    const next = learnSegment(crossSection, segment);
    crossSection = next.crossSection;
    const outcomes = outcomesAt(crossSection);
    policies = [...policies, next.policy];
    curves = [...curves, callCurve(outcomes)];

    const learned = { ...market, years: crossSection.years, outcomes, policies, curves };
    yield { years: learned.years, price: (options) => priceOptions(learned, options) };
  }
}
