/** A hedge that costs money to adjust. Shares and money may be per share or a whole book's, if all agree. */
export interface CostlyHedge {
  readonly spot: number;
  readonly gamma: number;
  /** As a share of the value traded. */
  readonly cost: number;
  /** Absolute risk aversion, per unit of money. */
  readonly aversion: number;
  /** Of the log price, over a pause ahead in which nothing can be traded. Default: 0. */
  readonly pauseVariance?: number;
}

/**
 * How far a hedge may stray from its delta before it pays to trade: (3 cost S gamma² / 2 aversion)^(1/3), after Whalley
 * and Wilmott, Mathematical Finance 7(3), 1997. Carrying a gap through a pause costs more than closing it once the gap
 * passes cost / (aversion S variance). The two limits combine as reciprocals, so the narrower one rules.
 */
export function bandHalfWidth({ spot, gamma, cost, aversion, pauseVariance = 0 }: CostlyHedge): number {
  const whileTrading = Math.cbrt((1.5 * cost * spot * gamma ** 2) / aversion);
  if (whileTrading === 0 || pauseVariance === 0) return whileTrading;
  return 1 / (1 / whileTrading + (aversion * spot * pauseVariance) / cost);
}
