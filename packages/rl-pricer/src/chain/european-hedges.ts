import { type Hedge, type HedgeSummary, between, summarise, summariseCosts } from './hedge-summary.js';
import { type LearnedPaths, outOfTheMoneyAt } from './learned.js';
import { firstHedge, holdToExpiry } from './policy.js';
import { replicatePayoffs } from './replicate-payoff.js';
import { smileHedge } from './smile-hedge.js';

/** Summaries of the hedges of strikes in the paths' units, held to expiry. Convexity is per unit of strike. */
export type Summaries = (pathStrikes: readonly number[]) => HedgeSummary[];

/** Between strikes this close, a straight line misses by far less than the sampling error. */
const STRIKES_PER_DEVIATION = 16;

/** One strike's hedge, with its cost on each path. */
export function hedgeInFull({ outcomes, policies }: LearnedPaths, pathStrike: number): Hedge {
  const [{ weights, costs }] = replicatePayoffs(outcomes, [outOfTheMoneyAt(pathStrike)], true);
  return { strategy: holdToExpiry(policies, weights), costs };
}

/** Follows each strike's own hedge along the paths. */
export function followedHedges(paths: LearnedPaths): Summaries {
  const { outcomes, policies, hedgeShift } = paths;
  return (pathStrikes) => {
    const payoffs = pathStrikes.map(outOfTheMoneyAt);
    return replicatePayoffs(outcomes, payoffs).map(({ weights, slopeWeights, costs }, index) => {
      if (hedgeShift !== undefined) {
        const { risk, costError } = summariseCosts(paths, costs);
        const { callHedge, hedgeError, convexity } = smileHedge(
          paths,
          hedgeShift,
          payoffs[index].strike,
          costError,
        );
        return { callHedge, hedgeError, convexity, risk, costError };
      }
      const hedge = { strategy: holdToExpiry(policies, weights), costs };
      return summarise(paths, payoffs[index], hedge, firstHedge(holdToExpiry(policies, slopeWeights)));
    });
  };
}

/** Reads them off a table, which is filled as it is used. As spot moves, strikes only slide along it. */
export function tabulatedHedges(paths: LearnedPaths): Summaries {
  const follow = followedHedges(paths);
  const { spread, knots } = paths.outcomes;
  const spacing = spread / STRIKES_PER_DEVIATION;
  const table = new Map<number, HedgeSummary>();
  // No path lies beyond the knots, so all strikes there are hedged alike.
  const lowest = knots[0] * Math.exp(-spacing);
  const highest = knots[knots.length - 1] * Math.exp(spacing);
  const placeOf = (strike: number): number => Math.log(Math.min(Math.max(strike, lowest), highest)) / spacing;
  const at = (node: number): HedgeSummary => table.get(node) as HedgeSummary;

  return (pathStrikes) => {
    const places = pathStrikes.map(placeOf);
    const nodes = new Set(places.flatMap((place) => [Math.floor(place), Math.ceil(place)]));
    const missing = [...nodes].filter((node) => !table.has(node));
    for (const [index, summary] of follow(missing.map((node) => Math.exp(node * spacing))).entries())
      table.set(missing[index], summary);
    return places.map((place) =>
      between(at(Math.floor(place)), at(Math.ceil(place)), place - Math.floor(place)),
    );
  };
}
