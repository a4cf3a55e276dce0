import { type BlackScholesValue, blackScholes } from './black-scholes.js';
import { impliedVolatility } from './implied-volatility.js';
import { MAX_DEVIATION, exercisePremium } from './lattice.js';
import {
  TOLERANCE,
  type VanillaOption,
  type VanillaValue,
  mayExerciseEarly,
  periodsOf,
  riskyPart,
  signOf,
} from './vanilla-terms.js';

export type { VanillaOption };

const MAX_ITERATIONS = 40;
/** Once a price is within this share of the time value, one more secant step leaves about its square. */
const NEAR = 1e-4;

function asEuropean(option: VanillaOption, vol: number): BlackScholesValue {
  const { right, strike, years, rate = 0, dividend = 0 } = option;
  return blackScholes({ right, spot: riskyPart(option), strike, years, rate, dividend, vol });
}

/** With no volatility, the best time to exercise is known today. */
function withCertainty(option: VanillaOption): VanillaValue {
  const { strike, rate = 0, dividend = 0 } = option;
  const sign = signOf(option);
  const risky = riskyPart(option);
  let best = { price: 0, delta: 0 };
  for (const { from, to, escrow } of periodsOf(option)) {
    // Where interest on the strike equals the yield on the stock.
    const balanced = Math.log((rate * strike) / (dividend * (risky + escrow))) / (rate - dividend);
    for (const time of [from, to, balanced > from && balanced < to ? balanced : to]) {
      const delta = sign * Math.exp(-dividend * time);
      const price = delta * (risky + escrow) - sign * strike * Math.exp(-rate * time);
      if (price > best.price) best = { price, delta };
    }
  }
  return best;
}

/** Black-Scholes on a contract's real terms. */
export function vanillaValue(option: VanillaOption, vol: number): VanillaValue {
  if (!mayExerciseEarly(option)) return asEuropean(option, vol);
  const floor = withCertainty(option);
  if (vol === 0) return floor;
  const european = asEuropean(option, vol);
  const premium = exercisePremium(option, vol, floor.price);
  if (!premium || european.price + premium.price < floor.price)
    return european.price > floor.price ? european : floor;
  const sign = signOf(option);
  const price = european.price + premium.price;
  const most = Math.max(Math.exp(-(option.dividend ?? 0) * option.years), 1);
  return { price, delta: sign * Math.min(Math.max(sign * (european.delta + premium.delta), 0), most) };
}

/** Per unit of volatility. */
export function vanillaVega(option: VanillaOption, vol: number): number {
  if (!mayExerciseEarly(option)) return asEuropean(option, vol).vega;
  if (vol === 0) return 0;
  const change = vanillaValue(option, 1.01 * vol).price - vanillaValue(option, 0.99 * vol).price;
  return Math.max(change / (0.02 * vol), 0);
}

/** The volatility at which `vanillaValue` gives `price`, or null if there is none. */
export function vanillaVolatility(option: VanillaOption, price: number): number | null {
  const { right, spot, strike, years, rate = 0, dividend = 0 } = option;
  const european = impliedVolatility({
    right,
    spot: riskyPart(option),
    strike,
    years,
    rate,
    dividend,
    price,
  });
  if (!mayExerciseEarly(option)) return european;
  const timeValue = price - withCertainty(option).price;
  if (timeValue <= TOLERANCE * spot) return null;

  // The secant method, from above. A step that leaves the bracket is a bisection.
  let below = 0;
  let above = european ?? MAX_DEVIATION / Math.sqrt(years);
  let vol = above;
  let miss = vanillaValue(option, vol).price - price;
  if (european === null && miss < 0) return null;
  if (miss < 0) above *= 2;
  let slope = asEuropean(option, vol).vega;
  for (let iteration = 0; iteration < MAX_ITERATIONS && Math.abs(miss) > TOLERANCE * spot; iteration++) {
    if (miss < 0) below = vol;
    else above = vol;
    const secant = vol - miss / slope;
    const isInside = secant > below && secant < above;
    if (isInside && Math.abs(miss) < NEAR * timeValue) return secant;
    const next = isInside ? secant : (below + above) / 2;
    const nextMiss = vanillaValue(option, next).price - price;
    slope = (nextMiss - miss) / (next - vol);
    [vol, miss] = [next, nextMiss];
  }
  return vol;
}
