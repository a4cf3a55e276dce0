import type { Range } from '../exercise/quadrature.js';
import { once } from '../once.js';
import type { EarlyExercise, LearnedOption, Option } from '../option.js';
import { payoff } from '../payoff.js';
import { forwardAt, toPathPrice } from './carry.js';
import { type Learned, forwardsIn, outOfTheMoney, signOf } from './learned.js';
import { type Strategy, firstHedge, firstHedgeNoise, functionsAt } from './policy.js';
import type { Costs } from './replicate-payoff.js';

/** How an option is hedged, in the paths' units, without the forwards that it holds. */
export interface Hedge {
  readonly strategy: Strategy;
  /** How the first hedge changes as every strike falls by the same share, which is what a rise in spot does. */
  readonly convexity: number;
  readonly costs: Costs;
  /** Where the holder exercises, by the time of each date on which they may. */
  readonly exercised?: ReadonlyMap<number, Range>;
}

/** An option's numbers. A whole `Hedge` is too large to keep for every option of a chain. */
export interface Valuation {
  readonly price: number;
  readonly earlyExercise?: EarlyExercise;
  readonly hedge: Hedge;
  /** Finds the hedge again, with its cost on each path. */
  readonly inFull: () => Hedge;
}

function bounded({ right, exercise }: Option, shares: number, mostShares: number): number {
  const most = exercise === 'american' ? Math.max(mostShares, 1) : mostShares;
  return right === 'call' ? Math.min(Math.max(shares, 0), most) : Math.max(Math.min(shares, 0), -most);
}

function risks(
  { market, forward, outcomes, stratified }: Learned,
  option: Option,
  { strategy, convexity, costs }: Hedge,
): Pick<LearnedOption, 'standardError' | 'hedgeRisk' | 'delta' | 'deltaError' | 'gamma'> {
  const { unit, shares } = forward;
  const forwards = forwardsIn(option.right, outOfTheMoney(forward, option.strike));
  // The halves' disagreement has few degrees of freedom, and can be small by chance. No slope of the costs
  // against the price is known better than this.
  const leastNoise = Math.sqrt(costs.variance / outcomes.count) / outcomes.spread;
  return {
    standardError:
      unit * Math.sqrt((stratified ? costs.varianceWithinStrata : costs.variance) / outcomes.count),
    hedgeRisk: unit * Math.sqrt(costs.variance),
    delta: bounded(option, shares * (firstHedge(strategy) + forwards), shares),
    deltaError: shares * Math.max(firstHedgeNoise(strategy), leastNoise),
    gamma: Math.max((shares * convexity) / market.spot, 0),
  };
}

function later(
  { market, forward }: Learned,
  option: Option,
  { strategy, exercised }: Hedge,
  step: number,
  spot: number,
): { value: number; hedge: number; exercises: boolean } {
  const { right, strike } = option;
  const functions = functionsAt(strategy, step);
  const then = forwardAt(market, functions.years);
  const price = toPathPrice(then, spot);
  const range = exercised?.get(functions.years);
  const intrinsic = payoff(right, strike, spot);
  if (range && price > range.low && price < range.high)
    return { value: intrinsic, hedge: signOf(right), exercises: true };

  const { value, hedge } = functions.at(price);
  const learned = outOfTheMoney(forward, strike);
  const forwards = forwardsIn(right, learned);
  const held = Math.max(value + forwards * (price - learned.strike), payoff(right, learned.strike, price));
  const shares = forward.shares / then.shares;
  return {
    value: Math.max((held * forward.unit) / then.discount, option.exercise === 'american' ? intrinsic : 0),
    hedge: bounded(option, shares * (hedge + forwards), shares),
    exercises: false,
  };
}

/** Puts a hedge into money and shares. */
export function describeOption(learned: Learned, option: Option, valuation: Valuation): LearnedOption {
  const { right, strike, exercise = 'european' } = option;
  const { price, earlyExercise } = valuation;
  const now = earlyExercise?.now === true;
  const inFull = once(valuation.inFull);
  const at = (step: number, spot: number): ReturnType<typeof later> =>
    now && step === 0
      ? { value: payoff(right, strike, spot), hedge: signOf(right), exercises: true }
      : later(learned, option, inFull(), step, spot);
  return {
    right,
    strike,
    exercise,
    price,
    ...(now
      ? { standardError: 0, hedgeRisk: 0, delta: signOf(right), deltaError: 0, gamma: 0 }
      : risks(learned, option, valuation.hedge)),
    ...(earlyExercise && { earlyExercise }),
    valueAt: (step, spot) => at(step, spot).value,
    hedgeAt: (step, spot) => at(step, spot).hedge,
    exercisesAt: (step, spot) => at(step, spot).exercises,
    hedgingErrors() {
      if (now) return new Float64Array(learned.outcomes.count);
      const { byPath = [], mean } = inFull().costs;
      return new Float64Array(byPath).map((cost) => learned.forward.unit * (cost - mean));
    },
  };
}
