import { type Estimate, type Measure, estimate } from './resample.js';
import type { Outcome } from './settle.js';
import type { Strategy } from './strategies.js';
import type { Trade } from './trade.js';

export const outcomeOf = ({ outcomes }: Trade, strategy: Strategy): Outcome =>
  outcomes[strategy] ?? outcomes.model;

/** The money in which a trade's errors are counted, so that trades of any size and horizon weigh alike. */
export const unitOf = ({ unit, outcomes }: Trade): number => unit ?? outcomes.baseline.premium;

/** Premium less hedging cost, in the trade's unit. The premium may be another strategy's. */
export function errorOf(trade: Trade, strategy: Strategy, pricedBy = strategy): number {
  return (outcomeOf(trade, pricedBy).premium - outcomeOf(trade, strategy).hedgingCost) / unitOf(trade);
}

/** Below this a variance is rounding, as that of a single trade is. */
export const NO_VARIANCE = 1e-12;

function rootRatio(
  trades: readonly Trade[],
  measures: readonly Measure<Trade>[],
  ratio: (...means: number[]) => number,
): Estimate {
  const { value, interval } = estimate(trades, measures, ratio);
  return { value: Math.sqrt(value), interval: [Math.sqrt(interval[0]), Math.sqrt(interval[1])] };
}

/** A strategy's root mean square error over a rival's. */
export function rmsRatio(trades: readonly Trade[], strategy: Strategy, rival: Strategy): Estimate {
  const squares = [strategy, rival].map((each) => (trade: Trade) => errorOf(trade, each) ** 2);
  return rootRatio(trades, squares, (own, theirs) => own / theirs);
}

/** The hedge apart from the premium: the deviation of a strategy's error over a rival's, both at the rival's premium. */
export function hedgeRatio(trades: readonly Trade[], strategy: Strategy, rival: Strategy): Estimate {
  const moments = [strategy, rival].flatMap((each) =>
    [1, 2].map((power) => (trade: Trade) => errorOf(trade, each, rival) ** power),
  );
  const varianceOf = (mean: number, square: number): number => Math.max(square - mean ** 2, NO_VARIANCE);
  return rootRatio(
    trades,
    moments,
    (own, ownSquare, theirs, theirSquare) => varianceOf(own, ownSquare) / varianceOf(theirs, theirSquare),
  );
}

export function premiumOverCost(trades: readonly Trade[], strategy: Strategy): Estimate {
  const money = (field: 'premium' | 'hedgingCost') => (trade: Trade) =>
    outcomeOf(trade, strategy)[field] / unitOf(trade);
  return estimate(trades, [money('premium'), money('hedgingCost')], (premium, cost) => premium / cost);
}
