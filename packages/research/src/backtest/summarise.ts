import { createRandom, mean, quantile } from '@bellwether/core-math';
import { byEntry } from './run-trades.js';
import type { Trade } from './settle-trade.js';
import type { Outcome } from './settle.js';
import type { ByStrategy, Strategy } from './strategies.js';

type Interval = readonly [number, number];

/** An error is premium less hedging cost. Money is in units of the baseline's premium on the same trade. */
export interface Score {
  readonly meanError: number;
  readonly rmsError: number;
  /** `rmsError` over the baseline's, and a 95% interval for that. */
  readonly rmsRatio: number;
  readonly rmsRatioInterval: Interval;
  readonly premiumOverCost: number;
  readonly premiumOverCostInterval: Interval;
  /** The mean loss in the worst 5% of trades. */
  readonly expectedShortfall: number;
  /** Shares traded per share sold. */
  readonly turnover: number;
}

export interface Summary {
  readonly trades: number;
  readonly strategies: ByStrategy<Score>;
  /** The share of our errors within one `hedgeRisk` of zero, and within two. */
  readonly withinOneRisk: number;
  readonly withinTwoRisks: number;
}

const RESAMPLES = 2000;
const TAIL = 0.05;

const outcomeOf = ({ outcomes }: Trade, strategy: Strategy): Outcome => outcomes[strategy] ?? outcomes.model;

export function errorOf(trade: Trade, strategy: Strategy): number {
  const { premium, hedgingCost } = outcomeOf(trade, strategy);
  return (premium - hedgingCost) / trade.outcomes.baseline.premium;
}

/** The sums of a measure for each entry time, in order. Symbols traded at one time stay together. */
function sumsByEntry(trades: readonly Trade[], measure: (trade: Trade) => number): number[] {
  const sums = new Map<string, number>();
  for (const trade of trades.toSorted(byEntry))
    sums.set(trade.time, (sums.get(trade.time) ?? 0) + measure(trade));
  return [...sums.values()];
}

/**
 * A 95% interval for the ratio of two measures' sums. A circular block bootstrap, with blocks the cube root of the
 * sample long, since errors come in runs.
 */
function ratioInterval(
  trades: readonly Trade[],
  ...measures: readonly [above: (trade: Trade) => number, below: (trade: Trade) => number]
): Interval {
  const [above, below] = measures.map((measure) => sumsByEntry(trades, measure));
  const random = createRandom(0);
  const blockLength = Math.ceil(Math.cbrt(above.length));
  const ratios = Float64Array.from({ length: RESAMPLES }, () => {
    let aboveSum = 0;
    let belowSum = 0;
    let at = 0;
    for (let drawn = 0; drawn < above.length; drawn++) {
      at = drawn % blockLength === 0 ? random.integer(above.length) : (at + 1) % above.length;
      aboveSum += above[at];
      belowSum += below[at];
    }
    return aboveSum / belowSum;
  }).sort();
  return [quantile(ratios, TAIL / 2), quantile(ratios, 1 - TAIL / 2)];
}

function score(trades: readonly Trade[], strategy: Strategy): Score {
  const square = (of: Strategy) => (trade: Trade) => errorOf(trade, of) ** 2;
  const money = (field: 'premium' | 'hedgingCost') => (trade: Trade) =>
    outcomeOf(trade, strategy)[field] / trade.outcomes.baseline.premium;
  const rms = (of: Strategy): number => Math.sqrt(mean(trades.map(square(of))));
  const errors = trades.map((trade) => errorOf(trade, strategy)).sort((a, b) => a - b);
  const [low, high] = ratioInterval(trades, square(strategy), square('baseline'));
  return {
    meanError: mean(errors),
    rmsError: rms(strategy),
    rmsRatio: rms(strategy) / rms('baseline'),
    rmsRatioInterval: [Math.sqrt(low), Math.sqrt(high)],
    premiumOverCost: mean(trades.map(money('premium'))) / mean(trades.map(money('hedgingCost'))),
    premiumOverCostInterval: ratioInterval(trades, money('premium'), money('hedgingCost')),
    expectedShortfall: -mean(errors.slice(0, Math.ceil(TAIL * errors.length))),
    turnover: mean(trades.map((trade) => outcomeOf(trade, strategy).turnover)),
  };
}

/** Scores every strategy on the same trades, which may be of several symbols. */
export function summarise(trades: readonly Trade[]): Summary {
  const within = (risks: number): number =>
    mean(
      trades.map(({ outcomes: { model }, hedgeRisk }) =>
        Number(Math.abs(model.premium - model.hedgingCost) <= risks * hedgeRisk),
      ),
    );
  const strategies = Object.keys(trades[0].outcomes) as Strategy[];
  return {
    trades: trades.length,
    strategies: Object.fromEntries(
      strategies.map((strategy) => [strategy, score(trades, strategy)]),
    ) as ByStrategy<Score>,
    withinOneRisk: within(1),
    withinTwoRisks: within(2),
  };
}
