import { InputError } from '@bellwether/core-math';
import { payoff, type Right } from '../payoff.js';
import type { Policy } from './segment.js';
import type { Outcomes, Side } from './outcomes.js';
import { firstHedge, functionsAt } from './policy.js';
import { type Replication, replicatePayoffs } from './replicate-payoff.js';
import { type CallCurve, timeValue } from './call-curve.js';

export interface Option {
  readonly right: Right;
  readonly strike: number;
}

/** What was learned of one option. Money is per share. */
export interface LearnedOption extends Option {
  /** The expected cost of the hedge. */
  readonly price: number;
  /** The Monte Carlo error of `price`. */
  readonly standardError: number;
  /** The standard deviation of what the hedge leaves over at expiry, discounted to now. */
  readonly hedgeRisk: number;
  /** Shares to hold now, per share sold. */
  readonly delta: number;
  /** The slope of `delta` in spot, taking paths to scale with spot. */
  readonly gamma: number;
  /** The learned value at a step before expiry, if the stock is then at `spot`. */
  valueAt(step: number, spot: number): number;
  /** The learned hedge, likewise. */
  hedgeAt(step: number, spot: number): number;
}

/** All that the paths have taught up to one expiry. */
export interface Learned {
  readonly spot: number;
  readonly rate: number;
  readonly stratified: boolean;
  readonly years: number;
  readonly outcomes: Outcomes;
  /** One for each segment so far. */
  readonly policies: readonly Policy[];
  readonly curves: readonly CallCurve[];
}

/** Single precision holds no strike much further out, and no path gets near it. */
const MAX_RELATIVE_STRIKE = 1e30;

const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

/** Call and put differ by a forward, which is hedged exactly. So only the one that is out of the money is learned. */
function quoteStrike(
  learned: Learned,
  strike: number,
  relativeStrike: number,
  side: Side,
  replication: Replication,
): (right: Right) => LearnedOption {
  const { spot, rate, years, policies, curves, outcomes } = learned;
  // Sampling noise could make a later expiry cheaper. The greatest of convex prices is still convex.
  const optionality = spot * Math.max(...curves.map((each) => timeValue(each, relativeStrike)));
  const hedge = firstHedge(policies, replication.weights);
  const sampleVariance = learned.stratified ? replication.varianceWithinStrata : replication.variance;
  const shared = {
    standardError: spot * Math.sqrt(sampleVariance / outcomes.count),
    hedgeRisk: spot * Math.sqrt(replication.variance),
    gamma: Math.max((relativeStrike * firstHedge(policies, replication.slopeWeights)) / spot, 0),
  };

  return (right) => {
    const forwards = ((right === 'call' ? 1 : -1) - side) / 2;
    const bounded = (shares: number): number =>
      right === 'call' ? clamp(shares, 0, 1) : clamp(shares, -1, 0);
    const later = (step: number, spotThen: number): { value: number; hedge: number } => {
      const functions = functionsAt(policies, replication.weights, step);
      const unit = spot * Math.exp(rate * functions.years);
      const { value, hedge } = functions.at(spotThen / unit);
      const intrinsic = payoff(right, relativeStrike * unit, spotThen);
      return {
        value: Math.max(unit * value + forwards * (spotThen - relativeStrike * unit), intrinsic),
        hedge: bounded(hedge + forwards),
      };
    };
    return {
      right,
      strike,
      price: payoff(right, strike * Math.exp(-rate * years), spot) + optionality,
      delta: bounded(hedge + forwards),
      ...shared,
      valueAt: (step, spotThen) => later(step, spotThen).value,
      hedgeAt: (step, spotThen) => later(step, spotThen).hedge,
    };
  };
}

export function priceOptions(learned: Learned, options: readonly Option[]): LearnedOption[] {
  const strikes = [...new Set(options.map(({ strike }) => strike))];
  const payoffs = strikes.map((strike) => {
    if (!(strike > 0 && strike < Infinity))
      throw new InputError(`A strike must be a positive number, not ${strike}.`);
    const relative = Math.min(
      (strike * Math.exp(-learned.rate * learned.years)) / learned.spot,
      MAX_RELATIVE_STRIKE,
    );
    return { strike: relative, side: relative >= 1 ? 1 : -1 } as const;
  });
  const quotes = replicatePayoffs(learned.outcomes, payoffs).map((replication, index) =>
    quoteStrike(learned, strikes[index], payoffs[index].strike, payoffs[index].side, replication),
  );
  const places = new Map(strikes.map((strike, index) => [strike, index]));
  return options.map(({ right, strike }) => quotes[places.get(strike) ?? 0](right));
}
