import { createRandom, mean, quantile } from '@bellwether/core-math';
import type { Trade } from './run-trades.js';
import type { Outcome } from './settle.js';
import type { ByStrategy, Strategy } from './strategies.js';

/** An error is premium less hedging cost. Money is in units of the baseline's premium on the same trade. */
export interface Score {
  readonly meanError: number;
  readonly rmsError: number;
  /** `rmsError` over the baseline's, and a 95% interval for that. */
  readonly rmsRatio: number;
  readonly rmsRatioInterval: readonly [number, number];
  readonly premiumOverCost: number;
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

/** The sum of squared errors for each entry time, in order. Symbols traded at one time stay together. */
function squaresByEntry(trades: readonly Trade[], strategy: Strategy): number[] {
  const sums = new Map<string, number>();
  for (const trade of trades.toSorted((a, b) => Date.parse(a.time) - Date.parse(b.time))) {
    sums.set(trade.time, (sums.get(trade.time) ?? 0) + errorOf(trade, strategy) ** 2);
  }
  return [...sums.values()];
}

/** A circular block bootstrap, with blocks the cube root of the sample long, since errors come in runs. */
function ratioInterval(own: readonly number[], baseline: readonly number[]): [number, number] {
  const random = createRandom(0);
  const blockLength = Math.ceil(Math.cbrt(own.length));
  const ratios = Float64Array.from({ length: RESAMPLES }, () => {
    let [ownSum, baselineSum, at] = [0, 0, 0];
    for (let drawn = 0; drawn < own.length; drawn++) {
      at = drawn % blockLength === 0 ? random.integer(own.length) : (at + 1) % own.length;
      ownSum += own[at];
      baselineSum += baseline[at];
    }
    return Math.sqrt(ownSum / baselineSum);
  }).sort();
  return [quantile(ratios, TAIL / 2), quantile(ratios, 1 - TAIL / 2)];
}

function score(trades: readonly Trade[], strategy: Strategy): Score {
  const rms = (of: Strategy): number => Math.sqrt(mean(trades.map((trade) => errorOf(trade, of) ** 2)));
  const meanOf = (field: 'premium' | 'hedgingCost'): number =>
    mean(trades.map((trade) => outcomeOf(trade, strategy)[field] / trade.outcomes.baseline.premium));
  const errors = trades.map((trade) => errorOf(trade, strategy)).sort((a, b) => a - b);
  return {
    meanError: mean(errors),
    rmsError: rms(strategy),
    rmsRatio: rms(strategy) / rms('baseline'),
    rmsRatioInterval: ratioInterval(squaresByEntry(trades, strategy), squaresByEntry(trades, 'baseline')),
    premiumOverCost: meanOf('premium') / meanOf('hedgingCost'),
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
