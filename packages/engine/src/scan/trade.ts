import { memoise } from '@bellwether/core-math';
import {
  BAR_MS,
  type Calendar,
  YEAR_MS,
  closingRootOf,
  listedTerms,
  tradingPeriods,
} from '@bellwether/market';
import type * as wire from '@bellwether/protocol';
import type { Result } from '../terms/result.js';

/** The engine's chain, or one that was published. */
export type ScannedChain = Result<wire.Chain>;
type ScannedQuote = ScannedChain['quotes'][number];

export interface TradingCosts {
  /** For one contract. */
  readonly fee?: number;
  /** In basis points of stock traded. */
  readonly cost?: number;
}

/** A usual US broker's fee, and about half a liquid stock's spread. */
export const DEFAULT_COSTS = { fee: 0.65, cost: 1 } as const;

/** A trade that is worth its costs and its risk. Money is per share. */
export interface Trade {
  readonly side: 'buy' | 'sell';
  readonly tradePrice: number;
  readonly costs: number;
  readonly profit: number;
}

/** The share of its hedge risk that a trade's profit must pass. */
const HURDLE = 0.25;
/** A no-trade band costs about as much as hedging at every third bar. */
const BARS_A_HEDGE = 3;

function hedgesBetween(calendar: Calendar, from: number, expiry: number): number {
  let hedges = 0;
  for (let time = from; time < expiry;) {
    const session = calendar.nextSession(time);
    for (const { start, end } of tradingPeriods(session))
      hedges += Math.max(Math.min(end, expiry) - Math.max(start, time), 0) / BAR_MS / BARS_A_HEDGE;
    time = session.close;
  }
  return hedges;
}

/** Shares or points in a contract on a symbol. Undefined where the market's lots are not known. */
export function multiplierOf(symbol: string, { market }: Calendar): number | undefined {
  return listedTerms(closingRootOf(symbol, market), market).multiplier;
}

/** The one rule behind `scan`, `cheap` and `dear`. It takes only a live chain's fair view and quotes that can be traded now. */
export function tradesIn(
  { symbol, status, feedState, spot, spotTime }: ScannedChain,
  calendar: Calendar,
  { fee = DEFAULT_COSTS.fee, cost = DEFAULT_COSTS.cost }: TradingCosts,
): (quote: ScannedQuote) => Trade | undefined {
  const multiplier = multiplierOf(symbol, calendar) ?? Infinity;
  if (status !== 'live' || feedState === 'stale' || spot === null || !spotTime) return () => undefined;
  const now = Date.parse(spotTime);

  // Delta moves by φ(d₁) over an option's life, which is 100 vega / (S √T), so n hedges trade √(2n/π) times that.
  const rehedgingPerVega = memoise((text: string) => {
    const expiry = Date.parse(text);
    const years = (expiry - now) / YEAR_MS;
    return 100 * Math.sqrt((2 * hedgesBetween(calendar, now, expiry)) / Math.PI / years);
  });

  return ({ expiry, market, mark, fair }) => {
    if (!market || market.untradable || !fair || typeof mark !== 'number' || fair.hedgeRisk <= 0)
      return undefined;
    const side = fair.price > mark ? 'buy' : 'sell';
    const tradePrice = side === 'buy' ? market.ask : market.bid;
    // The hedge is bought, kept up and sold.
    const stockTraded = 2 * Math.abs(fair.delta) * spot + fair.vega * rehedgingPerVega(expiry);
    const costs = fee / multiplier + (cost / 10_000) * stockTraded;
    const profit = (side === 'buy' ? fair.price - tradePrice : tradePrice - fair.price) - costs;
    // A quote that is better than the mark may be gone, so the trade must be good at the mark too.
    const atMark = Math.abs(fair.price - mark) - costs;
    return Math.min(profit, atMark) > HURDLE * fair.hedgeRisk
      ? { side, tradePrice, costs, profit }
      : undefined;
  };
}
