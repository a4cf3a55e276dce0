import { InputError } from '@bellwether/core-math';
import type { Right } from '../payoff.js';

/** Cash per share. The first step at or after `years` is the first without it. */
export interface Dividend {
  readonly years: number;
  readonly amount: number;
}

/** What it costs and pays to hold the stock. */
export interface Carry {
  /** Continuous and annual, like `yield`. */
  readonly rate: number;
  readonly yield: number;
  readonly dividends: readonly Dividend[];
}

/** Where the market stands, which need not be where the paths began. */
export interface MarketState {
  readonly spot: number;
  /** Since the paths began. */
  readonly years: number;
  /** The share of the paths' variance that is still to come. */
  readonly varianceLeft: number;
}

export type Market = Carry & MarketState;

/**
 * Delivery of a share at one time, in today's money. It links money to the paths, whose prices are what a hedger
 * holds: the stock and the dividends that it has paid, discounted at the rate less the yield, relative to spot.
 * Those have no drift and no drops, so the regression need not know of carry.
 */
export interface Forward {
  readonly years: number;
  /** What the share is worth today, without what it pays until then. */
  readonly stock: number;
  /** What 1 in cash is worth today. */
  readonly discount: number;
  /** The shares that grow to one with the yield. */
  readonly shares: number;
  /** What a rise of 1 in the paths' price adds to the share's worth today. */
  readonly unit: number;
}

/** The cash dividends up to a time, in the paths' units. */
export function paidBy(market: Market, years: number): number {
  let paid = 0;
  for (const { years: exDate, amount } of market.dividends) {
    if (exDate > market.years && exDate <= years)
      paid += amount * Math.exp((market.yield - market.rate) * (exDate - market.years));
  }
  return paid / market.spot;
}

export function forwardAt(market: Market, years: number): Forward {
  const shares = Math.exp(-market.yield * (years - market.years));
  const stock = market.spot * shares * (1 - paidBy(market, years));
  if (!(stock > 0))
    throw new InputError(
      `The dividends before expiry are worth as much as the stock, ${market.spot}, or more.`,
    );
  return {
    years,
    stock,
    discount: Math.exp(-market.rate * (years - market.years)),
    shares,
    // With less variance left, every path's move shrinks in proportion.
    unit: market.spot * shares * Math.sqrt(market.varianceLeft),
  };
}

/** The paths' price when the stock's is `price`. */
export function toPathPrice({ stock, discount, unit }: Forward, price: number): number {
  return 1 + (price * discount - stock) / unit;
}

export function toStockPrice({ stock, discount, unit }: Forward, pathPrice: number): number {
  return (stock + (pathPrice - 1) * unit) / discount;
}

/** Without these, holding is never worse than exercising. */
export function mayExerciseEarly({ rate, yield: payout, dividends }: Carry, right: Right): boolean {
  return right === 'call' ? rate < 0 || payout > 0 || dividends.length > 0 : rate > 0 || payout < 0;
}
