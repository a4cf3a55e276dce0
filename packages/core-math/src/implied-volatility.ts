import type { EuropeanOption } from './black-scholes.js';
import { normalCdf, normalPdf } from './normal.js';

const MAX_ITERATIONS = 100;
const TOLERANCE = 1e-9;

/** An in-the-money price whose time value is under this share of spot holds nothing but rounding. */
const ROUNDING = 1e-13;

/**
 * The volatility at which Black-Scholes gives `price`, or null if there is none: at expiry, and at or outside
 * the no-arbitrage bounds.
 */
export function impliedVolatility(option: EuropeanOption & { readonly price: number }): number | null {
  const { right, spot, strike, years, price, rate = 0, dividend = 0 } = option;
  const stock = spot * Math.exp(-dividend * years);
  const cash = strike * Math.exp(-rate * years);
  const intrinsic = Math.max(right === 'call' ? stock - cash : cash - stock, 0);
  const low = Math.min(stock, cash);
  const high = Math.max(stock, cash);

  // By parity, the time value is the price of the out-of-the-money twin, which has no digits to lose.
  const timeValue = price - intrinsic;
  const floor = intrinsic > 0 ? ROUNDING * high : 0;
  if (!(years > 0 && timeValue > floor && timeValue < low)) return null;
  return solveDeviation(high / low, timeValue / low) / Math.sqrt(years);
}

/**
 * Finds s = σ√T for a call on a stock worth 1, struck at 1 or above. Newton's method runs on the log of the price,
 * which is concave in s and stays well scaled in the far tail. A step that leaves the bracket is a bisection.
 */
function solveDeviation(strike: number, target: number): number {
  const distance = Math.log(strike);
  let below = 0;
  let above = Infinity;
  // The first term is nearly exact at the money, and the second far from it.
  let deviation = Math.sqrt(2 * Math.PI) * target + distance / Math.sqrt(distance - 2 * Math.log(target));
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const d1 = deviation / 2 - distance / deviation;
    const price = normalCdf(d1) - strike * normalCdf(d1 - deviation);
    const step = (Math.log(target / price) * price) / normalPdf(d1);
    if (Math.abs(step) <= TOLERANCE * deviation) return deviation + step;

    if (price < target) below = deviation;
    else above = deviation;
    const next = deviation + step;
    deviation = next > below && next < above ? next : Math.min((below + above) / 2, 2 * deviation);
  }
  return deviation;
}
