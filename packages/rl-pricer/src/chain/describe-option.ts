import { once } from '@bellwether/core-math';
import type { EarlyExercise, LearnedOption, Option } from '../option.js';
import { payoff } from '../payoff.js';
import { forwardAt, toPathPrice } from './carry.js';
import type { Hedge, HedgeSummary } from './hedge-summary.js';
import { type Learned, forwardsIn, outOfTheMoney, signOf } from './learned.js';
import { functionsAt } from './policy.js';

/** An option's numbers. A whole `Hedge` is too large to keep for every option of a chain. */
export interface Valuation {
  readonly price: number;
  readonly earlyExercise?: EarlyExercise;
  readonly summary: HedgeSummary;
  /** Makes the summary's convexity one for each share by which spot rises. */
  readonly elasticity: number;
  /** Finds the hedge again, with its cost on each path. */
  readonly inFull: () => Hedge;
}

function bounded({ right, exercise }: Option, shares: number, mostShares: number): number {
  const most = exercise === 'american' ? Math.max(mostShares, 1) : mostShares;
  return right === 'call' ? Math.min(Math.max(shares, 0), most) : Math.max(Math.min(shares, 0), -most);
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
  const { price, earlyExercise, summary, elasticity } = valuation;
  const { unit, shares } = learned.forward;
  const now = earlyExercise?.now === true;
  const inFull = once(valuation.inFull);
  const at = (step: number, spot: number): ReturnType<typeof later> =>
    now && step === 0
      ? { value: payoff(right, strike, spot), hedge: signOf(right), exercises: true }
      : later(learned, option, inFull(), step, spot);
  const hedge = right === 'call' ? summary.callHedge : summary.callHedge - 1;
  const delta = now ? signOf(right) : bounded(option, shares * hedge, shares);
  return {
    right,
    strike,
    exercise,
    price,
    standardError: now ? 0 : unit * summary.costError,
    hedgeRisk: now ? 0 : unit * summary.risk,
    delta,
    deltaError: now ? 0 : shares * summary.hedgeError,
    gamma: now ? 0 : Math.max((shares * elasticity * summary.convexity) / learned.market.spot, 0),
    earlyExercise,
    valueAt: (step, spot) => at(step, spot).value,
    hedgeAt: (step, spot) => (step === 0 && learned.market.years === 0 ? delta : at(step, spot).hedge),
    exercisesAt: (step, spot) => at(step, spot).exercises,
    hedgingErrors() {
      if (now) return new Float64Array(learned.outcomes.count);
      const { byPath = [], mean } = inFull().costs;
      return new Float64Array(byPath).map((cost) => learned.forward.unit * (cost - mean));
    },
  };
}
