import { bandHalfWidth } from '@bellwether/core-math';
import { type Right, payoff } from '@bellwether/rl-pricer';

/** What selling one option and hedging it came to. Money is per share, discounted to the entry. */
export interface Outcome {
  readonly premium: number;
  /** The payoff less the hedge's gains, plus the cost of trading. */
  readonly hedgingCost: number;
  /** Shares traded per share sold, opening and closing included. */
  readonly turnover: number;
}

/** An option that was sold, and the path that its stock then took. */
export interface Sale {
  readonly right: Right;
  readonly strike: number;
  /** The price at the entry and at each bar's end to expiry, and the discount factor there. */
  readonly prices: readonly number[];
  readonly discounts: readonly number[];
  /** What a share paid on the way to each price. */
  readonly dividends: readonly number[];
  /** The cost of trading, as a share of the value traded. */
  readonly cost: number;
}

/** `hedges[i]` is held from `prices[i]` to the next. */
export function settle(
  { right, strike, prices, dividends, discounts, cost }: Sale,
  premium: number,
  hedges: readonly number[],
): Outcome {
  const last = prices.length - 1;
  let hedgingCost = discounts[last] * payoff(right, strike, prices[last]);
  let turnover = 0;
  for (let bar = 0; bar <= last; bar++) {
    const held = bar > 0 ? hedges[bar - 1] : 0;
    const bought = (bar < last ? hedges[bar] : 0) - held;
    hedgingCost +=
      discounts[bar] * (prices[bar] * (bought + cost * Math.abs(bought)) - held * dividends[bar]);
    turnover += Math.abs(bought);
  }
  return { premium, hedgingCost, turnover };
}

export interface Target {
  readonly delta: number;
  readonly gamma: number;
}

/** Trades only as far as the edge of a band around each target. */
export function hedgeWithinBand(
  { prices, cost }: Sale,
  targets: readonly Target[],
  aversion: number,
): number[] {
  let held = 0;
  return targets.map(({ delta, gamma }, bar) => {
    const halfWidth = bandHalfWidth({ spot: prices[bar], gamma, cost, aversion });
    held = Math.min(Math.max(held, delta - halfWidth), delta + halfWidth);
    return held;
  });
}
