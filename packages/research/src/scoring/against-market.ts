import { mean } from '@bellwether/core-math';
import { NO_VARIANCE, errorOf, hedgeRatio, outcomeOf, rmsRatio, unitOf } from './ratios.js';
import { type Interval, dayCount, estimate } from './resample.js';
import type { Strategy } from './strategies.js';
import type { Deal, Trade } from './trade.js';

/** A strategy's error over that of the market's mid, and the same for its hedge alone. */
export interface OverMarket {
  readonly rmsRatio: number;
  readonly rmsRatioInterval: Interval;
  readonly hedgeRatio: number;
  readonly hedgeRatioInterval: Interval;
}

/** The share of a stated edge that came true. */
export interface Edge {
  /** By least squares, with an intercept. */
  readonly slope: number;
  readonly slopeInterval: Interval;
  /** An edge that is the same on every trade, as the usual premium nearly is, shows in these and not in the slope. */
  readonly meanStated: number;
  readonly meanRealised: number;
}

/** Means for a trade, after the spread, the fee and the cost of hedging, in units of the market's price at the money. */
export interface Earnings {
  readonly trades: number;
  readonly days: number;
  /** What the fair view expected. */
  readonly stated: number;
  readonly earned: number;
  readonly earnedInterval: Interval;
}

/** Only quotes from before the close could have been traded. Null where there were none. */
export interface Earned {
  readonly scan: Earnings | null;
  readonly sellingEverything: Earnings | null;
}

export interface AgainstMarket {
  readonly edge: { readonly model: Edge; readonly fair: Edge };
  readonly earned: Earned;
}

/** Some of the trades, such as those of one horizon or wing. */
export interface Group extends AgainstMarket {
  readonly name: string;
  readonly trades: number;
  readonly overMarket: Record<'fair' | 'marketLessPremium' | 'model', OverMarket>;
}

export function overMarket(trades: readonly Trade[], strategy: Strategy): OverMarket {
  const rms = rmsRatio(trades, strategy, 'market');
  const hedge = hedgeRatio(trades, strategy, 'market');
  return {
    rmsRatio: rms.value,
    rmsRatioInterval: rms.interval,
    hedgeRatio: hedge.value,
    hedgeRatioInterval: hedge.interval,
  };
}

/** A strategy's premium less the mid, in the trade's unit. */
export function statedEdge(trade: Trade, strategy: Strategy): number {
  return (outcomeOf(trade, strategy).premium - outcomeOf(trade, 'market').premium) / unitOf(trade);
}

/** Its hedging cost less the mid. */
export const realisedEdge = (trade: Trade, strategy: Strategy): number => -errorOf(trade, strategy, 'market');

function edgeOf(trades: readonly Trade[], strategy: Strategy): Edge {
  const stated = (trade: Trade): number => statedEdge(trade, strategy);
  const realised = (trade: Trade): number => realisedEdge(trade, strategy);
  const { value, interval } = estimate(
    trades,
    [stated, realised, (trade) => stated(trade) * realised(trade), (trade) => stated(trade) ** 2],
    (x, y, product, square) => (square - x ** 2 > NO_VARIANCE ? (product - x * y) / (square - x ** 2) : 0),
  );
  return {
    slope: value,
    slopeInterval: interval,
    meanStated: mean(trades.map(stated)),
    meanRealised: mean(trades.map(realised)),
  };
}

function earningsOf(trades: readonly Trade[], dealOf: (trade: Trade) => Deal | undefined): Earnings | null {
  const deals = trades.flatMap((trade) => {
    const deal = dealOf(trade);
    const unit = unitOf(trade);
    return deal ? { time: trade.time, stated: deal.stated / unit, earned: deal.earned / unit } : [];
  });
  if (deals.length === 0) return null;
  const { value, interval } = estimate(deals, [({ earned }) => earned], (earned) => earned);
  const stated = mean(deals.map((deal) => deal.stated));
  return { trades: deals.length, days: dayCount(deals), stated, earned: value, earnedInterval: interval };
}

export function againstMarket(trades: readonly Trade[], candidates: readonly Trade[]): AgainstMarket {
  return {
    edge: { model: edgeOf(trades, 'model'), fair: edgeOf(trades, 'fair') },
    earned: {
      scan: earningsOf(candidates, ({ candidate }) => candidate),
      sellingEverything: earningsOf(trades, ({ market }) => market?.soldAtBid),
    },
  };
}

const nightsOf = ({ market }: Trade): number => market?.nights ?? 0;
const crossesEarnings = ({ events }: Trade): boolean => events.includes('earnings');

const GROUPS: Record<string, (trade: Trade) => boolean> = {
  'same day': (trade) => nightsOf(trade) === 0,
  'one or two nights': (trade) => nightsOf(trade) === 1 || nightsOf(trade) === 2,
  'three nights or more': (trade) => nightsOf(trade) >= 3,
  'lower wing': ({ moneyness }) => moneyness <= -0.5,
  'at the money': ({ moneyness }) => Math.abs(moneyness) < 0.5,
  'upper wing': ({ moneyness }) => moneyness >= 0.5,
  'across earnings': crossesEarnings,
  'outside earnings': (trade) => !crossesEarnings(trade),
};

/** By horizon, by wing and by earnings. A group of no trades, or of all, is left out. */
export function groupsOf(trades: readonly Trade[], candidates: readonly Trade[]): Group[] {
  return Object.entries(GROUPS).flatMap(([name, belongs]) => {
    const own = trades.filter(belongs);
    if (own.length === 0 || own.length === trades.length) return [];
    return {
      name,
      trades: own.length,
      overMarket: {
        fair: overMarket(own, 'fair'),
        marketLessPremium: overMarket(own, 'marketLessPremium'),
        model: overMarket(own, 'model'),
      },
      ...againstMarket(own, candidates.filter(belongs)),
    };
  });
}
