import type { Curve } from '@bellwether/core-math';
import type { ExerciseDates } from './exercise-dates.js';
import { payoff, type Right } from '../payoff.js';
import { timeValue } from './call-curve.js';
import { type Forward, type Market, toPathPrice } from './carry.js';
import type { Outcomes } from './outcomes.js';
import type { Payoff } from './replicate-payoff.js';
import type { Policy } from './segment.js';

/** All that the paths have taught up to one expiry. */
export interface LearnedPaths {
  readonly years: number;
  readonly stratified: boolean;
  /** That of the last segment, if it has one. */
  readonly hedgeShift?: number;
  readonly outcomes: Outcomes;
  /** One for each segment so far. */
  readonly policies: readonly Policy[];
  /** The European calls that expire at the end of each segment. */
  readonly curves: readonly { readonly years: number; readonly calls: Curve }[];
  exerciseDates(): ExerciseDates;
}

/** The same, put to use in a market. */
export interface Learned extends LearnedPaths {
  readonly market: Market;
  readonly forward: Forward;
}

/** Single precision holds no strike much further out, and no path gets near it. */
const MAX_PATH_STRIKE = 1e30;

export const signOf = (right: Right): 1 | -1 => (right === 'call' ? 1 : -1);

/** Call and put differ by a forward, which is hedged exactly. So only the one that is out of the money is learned. */
export function outOfTheMoneyAt(pathStrike: number): Payoff {
  return { strike: Math.min(pathStrike, MAX_PATH_STRIKE), side: pathStrike >= 1 ? 1 : -1 };
}

export function outOfTheMoney(forward: Forward, strike: number): Payoff {
  return outOfTheMoneyAt(toPathPrice(forward, strike));
}

/** How far a strike falls on the paths as spot rises, for each share of the rise. */
export function strikeElasticity({ market }: Learned, pathStrike: number): number {
  return pathStrike - 1 + 1 / Math.sqrt(market.varianceLeft);
}

/** The forwards that make up the difference: -1, 0 or 1. */
export function forwardsIn(right: Right, { side }: Payoff): number {
  return (signOf(right) - side) / 2;
}

/** What an option is worth at least, if it can be exercised at a forward's time. */
export function forwardPayoff({ stock, discount }: Forward, right: Right, strike: number): number {
  return payoff(right, strike * discount, stock);
}

/** A European option's time value, in the paths' units. */
export function optionalityAt({ curves }: LearnedPaths, pathStrike: number): number {
  // Sampling noise could make a later expiry cheaper. The greatest of convex prices is still convex.
  let optionality = 0;
  for (const { calls } of curves) optionality = Math.max(optionality, timeValue(calls, pathStrike));
  return optionality;
}

export function europeanPrice(learned: Learned, right: Right, strike: number): number {
  const { forward } = learned;
  const optionality = optionalityAt(learned, toPathPrice(forward, strike));
  return forwardPayoff(forward, right, strike) + forward.unit * optionality;
}
