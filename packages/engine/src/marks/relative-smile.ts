import { impliedVolatility } from '@bellwether/core-math';

/** One expiry's European prices, apart from its rate and its forward: both are divided out. */
export interface RelativeSmile {
  readonly forward: number;
  readonly years: number;
  /** An undiscounted call, with price and strike as shares of the forward. */
  readonly call: (moneyness: number) => number;
}

/** Skew is measured between the strikes that leave a tenth of a normal distribution beyond each. */
const SKEW_DEVIATIONS = 1.28;

/** Implied volatility at the forward, and (that below − that above) over it. */
export function shapeOf({ years, call }: RelativeSmile): { impliedVol: number | null; skew: number | null } {
  const vol = (strike: number): number | null =>
    impliedVolatility({ right: 'call', spot: 1, strike, years, price: call(strike) });
  const impliedVol = vol(1);
  if (impliedVol === null) return { impliedVol, skew: null };
  const distance = SKEW_DEVIATIONS * impliedVol * Math.sqrt(years);
  const below = vol(Math.exp(-distance));
  const above = vol(Math.exp(distance));
  return { impliedVol, skew: below === null || above === null ? null : (below - above) / impliedVol };
}
