import type { LearnedOption, Option } from '../option.js';
import { type Hedge, describeOption } from './describe-option.js';
import { type Learned, europeanPrice, outOfTheMoney } from './learned.js';
import { firstHedge, holdToExpiry } from './policy.js';
import { replicatePayoffs } from './replicate-payoff.js';

/** How far a strike moves on the paths as spot rises, for each share of the rise. */
export function strikeElasticity({ market }: Learned, pathStrike: number): number {
  return pathStrike - 1 + 1 / Math.sqrt(market.varianceLeft);
}

function hedgeStrikes(learned: Learned, strikes: readonly number[], keepsPaths: boolean): Hedge[] {
  const { forward, outcomes, policies } = learned;
  const payoffs = strikes.map((strike) => outOfTheMoney(forward, strike));
  return replicatePayoffs(outcomes, payoffs, keepsPaths).map(({ weights, slopeWeights, costs }, index) => ({
    strategy: holdToExpiry(policies, weights),
    convexity:
      strikeElasticity(learned, payoffs[index].strike) * firstHedge(holdToExpiry(policies, slopeWeights)),
    costs,
  }));
}

/** Prices options as if each were held to expiry. A call and a put share their strike's hedge. */
export function priceEuropean(learned: Learned, options: readonly Option[]): LearnedOption[] {
  const strikes = [...new Set(options.map(({ strike }) => strike))];
  const hedges = hedgeStrikes(learned, strikes, false);
  const places = new Map(strikes.map((strike, index) => [strike, index]));
  return options.map((option) =>
    describeOption(learned, option, {
      price: europeanPrice(learned, option.right, option.strike),
      earlyExercise: option.exercise === 'american' ? { premium: 0, now: false } : undefined,
      hedge: hedges[places.get(option.strike) ?? 0],
      inFull: () => hedgeStrikes(learned, [option.strike], true)[0],
    }),
  );
}
