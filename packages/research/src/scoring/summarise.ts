import { mean } from '@bellwether/core-math';
import {
  type AgainstMarket,
  type Group,
  type OverMarket,
  againstMarket,
  groupsOf,
  overMarket,
} from './against-market.js';
import { errorOf, hedgeRatio, outcomeOf, premiumOverCost, rmsRatio } from './ratios.js';
import { type Interval, dayCount } from './resample.js';
import type { ByStrategy, Strategy } from './strategies.js';
import type { Trade } from './trade.js';

/** An error is premium less hedging cost. Money is in each trade's unit. */
export interface Score {
  readonly meanError: number;
  readonly rmsError: number;
  /** `rmsError` over the baseline's, and a 95% interval for that. */
  readonly rmsRatio: number;
  readonly rmsRatioInterval: Interval;
  /** The hedge alone: the deviation of what it leaves, over that of a plain delta at our own volatility. */
  readonly hedgeRatio: number;
  readonly hedgeRatioInterval: Interval;
  readonly premiumOverCost: number;
  readonly premiumOverCostInterval: Interval;
  /** The mean loss in the worst 5% of trades. */
  readonly expectedShortfall: number;
  /** Shares traded per share sold. */
  readonly turnover: number;
  /** Only with market quotes. */
  readonly overMarket?: OverMarket;
}

/** `edge`, `earned` and `groups` come only with market quotes. */
export interface Summary extends Partial<AgainstMarket> {
  readonly trades: number;
  /** Those on which trades opened, which the intervals resample. */
  readonly days: number;
  readonly strategies: ByStrategy<Score>;
  /** The share of our errors within one `hedgeRisk` of zero, and within two. */
  readonly withinOneRisk: number;
  readonly withinTwoRisks: number;
  readonly groups?: readonly Group[];
}

const TAIL = 0.05;

function score(trades: readonly Trade[], strategy: Strategy): Score {
  const errors = trades.map((trade) => errorOf(trade, strategy)).sort((a, b) => a - b);
  const rms = rmsRatio(trades, strategy, 'baseline');
  const hedge = hedgeRatio(trades, strategy, 'plainDelta');
  const premium = premiumOverCost(trades, strategy);
  return {
    meanError: mean(errors),
    rmsError: Math.sqrt(mean(errors.map((error) => error ** 2))),
    rmsRatio: rms.value,
    rmsRatioInterval: rms.interval,
    hedgeRatio: hedge.value,
    hedgeRatioInterval: hedge.interval,
    premiumOverCost: premium.value,
    premiumOverCostInterval: premium.interval,
    expectedShortfall: -mean(errors.slice(0, Math.ceil(TAIL * errors.length))),
    turnover: mean(trades.map((trade) => outcomeOf(trade, strategy).turnover)),
    ...(trades[0].market && { overMarket: overMarket(trades, strategy) }),
  };
}

/** Scores every strategy on the same trades, which may be of several symbols. */
export function summarise(trades: readonly Trade[], candidates: readonly Trade[] = []): Summary {
  const within = (risks: number): number =>
    mean(
      trades.map(({ outcomes: { model }, hedgeRisk }) =>
        Number(Math.abs(model.premium - model.hedgingCost) <= risks * hedgeRisk),
      ),
    );
  const strategies = Object.keys(trades[0].outcomes) as Strategy[];
  return {
    trades: trades.length,
    days: dayCount(trades),
    strategies: Object.fromEntries(
      strategies.map((strategy) => [strategy, score(trades, strategy)]),
    ) as ByStrategy<Score>,
    withinOneRisk: within(1),
    withinTwoRisks: within(2),
    ...(trades[0].market && { ...againstMarket(trades, candidates), groups: groupsOf(trades, candidates) }),
  };
}
