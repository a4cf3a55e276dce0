import type { Range } from './quadrature.js';
import type { LearnedPaths } from './learned.js';
import { type Strategy, firstHedge, firstHedgeNoise } from './policy.js';
import type { Costs, Payoff } from './replicate-payoff.js';

/** How an option is hedged, in the paths' units, without the forwards that it holds. */
export interface Hedge {
  readonly strategy: Strategy;
  readonly costs: Costs;
  /** Where the holder exercises, by the time of each date on which they may. */
  readonly exercised?: ReadonlyMap<number, Range>;
}

/** What a quote needs of a hedge, in the paths' units. Each is smooth in the strike. */
export interface HedgeSummary {
  /** The first hedge, with the forward that makes a put into a call, and its sampling error. */
  readonly callHedge: number;
  readonly hedgeError: number;
  /** How it changes as strikes fall. */
  readonly convexity: number;
  /** The standard deviation of the costs, and the standard error of their mean. */
  readonly risk: number;
  readonly costError: number;
}

/**
 * Few paths miss the volatility of the tails, which pulls the hedge towards a lognormal's whatever the seed. On real
 * stocks that error is about as large as the noise at this many paths, and falls faster.
 */
const PATHS_AT_EQUAL_BIAS = 2000;

export function summariseCosts(
  { outcomes, stratified }: LearnedPaths,
  costs: Costs,
): Pick<HedgeSummary, 'risk' | 'costError'> {
  return {
    risk: Math.sqrt(costs.variance),
    costError: Math.sqrt((stratified ? costs.varianceWithinStrata : costs.variance) / outcomes.count),
  };
}

/** With the first hedge that the regression gives. */
export function summarise(
  paths: LearnedPaths,
  { side }: Payoff,
  { strategy, costs }: Hedge,
  convexity: number,
): HedgeSummary {
  const { outcomes } = paths;
  const { risk, costError } = summariseCosts(paths, costs);
  // The halves' disagreement has few degrees of freedom, and can be small by chance. No slope of the costs
  // against the price is known better than this.
  const leastNoise = risk / Math.sqrt(outcomes.count) / outcomes.spread;
  return {
    callHedge: firstHedge(strategy) + (1 - side) / 2,
    hedgeError: Math.max(
      firstHedgeNoise(strategy),
      leastNoise * Math.sqrt(1 + PATHS_AT_EQUAL_BIAS / outcomes.count),
    ),
    convexity,
    risk,
    costError,
  };
}

export function between(low: HedgeSummary, high: HedgeSummary, share: number): HedgeSummary {
  const rest = 1 - share;
  return {
    callHedge: rest * low.callHedge + share * high.callHedge,
    hedgeError: rest * low.hedgeError + share * high.hedgeError,
    convexity: rest * low.convexity + share * high.convexity,
    risk: rest * low.risk + share * high.risk,
    costError: rest * low.costError + share * high.costError,
  };
}
