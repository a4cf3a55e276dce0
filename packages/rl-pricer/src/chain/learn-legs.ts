import { type Leg, type Policy, firstFrontier, learnLeg } from './leg.js';
import { outcomesAt } from './outcomes.js';
import { type LearnedOption, type Option, priceOptions } from './price-options.js';
import { type CallCurve, callCurve } from './call-curve.js';

/** One expiry, learned. It prices any strike without going over the steps again. */
export interface LearnedExpiry {
  readonly years: number;
  /** An option's numbers do not depend on which others are asked for. */
  price(options: readonly Option[]): LearnedOption[];
}

export interface LegOptions {
  readonly spot: number;
  /** The number of paths. */
  readonly count: number;
  readonly rate: number;
  /** Whether neighbouring paths share a stratum of some draw, which lowers the standard error. */
  readonly stratified: boolean;
}

/**
 * Learns each leg as it comes and yields the expiry at its end. Only one leg of the paths is ever in memory,
 * and a later expiry builds on the earlier ones.
 */
export function* learnLegs(legs: Iterable<Leg>, { count, ...market }: LegOptions): Generator<LearnedExpiry> {
  let frontier = firstFrontier(count);
  let policies: readonly Policy[] = [];
  let curves: readonly CallCurve[] = [];
  for (const leg of legs) {
    const next = learnLeg(frontier, leg);
    frontier = next.frontier;
    const outcomes = outcomesAt(frontier);
    policies = [...policies, next.policy];
    curves = [...curves, callCurve(outcomes)];

    const learned = { ...market, years: frontier.years, outcomes, policies, curves };
    yield { years: learned.years, price: (options) => priceOptions(learned, options) };
  }
}
