import type { FairWeights } from '@bellwether/forecast';

/** What the market and the model say of one strike. The fair view is a function of this and of three weights. */
export interface Opinions {
  /** The deviation of the log price to expiry that the market's quotes imply, carried to now by our own forecast. */
  readonly market: number;
  /** The log of the model's deviation over that. */
  readonly disagreement: number;
  /** What the market prices for events that we were not given, as a deviation. It is no part of `market`. */
  readonly unknownEvents: number;
  /** How much of the usual premium the quotes hold, from 0 to 1. */
  readonly premiumShare: number;
  /** The change in the market's volatility for one deviation of strike, as a share of that at the money. */
  readonly skew: number;
}

/** What the two parts of the blend add to the log of the market's deviation. */
export function blendParts(
  { premiumShare, disagreement }: Opinions,
  { premium, model }: FairWeights,
): { premium: number; model: number } {
  return { premium: -(1 - model) * premium * premiumShare, model: model * disagreement };
}

/** A weighted geometric mean of the model and of the market less its premium. Unknown events are taken on trust. */
export function fairDeviation(opinions: Opinions, weights: FairWeights): number {
  const { premium, model } = blendParts(opinions, weights);
  return Math.sqrt((opinions.market * Math.exp(premium + model)) ** 2 + opinions.unknownEvents ** 2);
}

/**
 * Volatility moves against the spot by about the smile's slope, so the hedge of least risk is not the plain delta:
 * Hull and White, Journal of Banking and Finance 82, 2017. It is the plain delta at this multiple of the spot, which
 * to first order adds vega times that slope, and keeps a delta within its bounds.
 */
export function hedgeShift(
  { skew }: Pick<Opinions, 'skew'>,
  deviation: number,
  { hedge }: FairWeights,
): number {
  return Math.exp(hedge * skew * deviation);
}
