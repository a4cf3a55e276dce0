import { impliedVolatility, memoise, memoiseWeakly } from '@bellwether/core-math';
import type { LearnedExpiry } from '@bellwether/rl-pricer';
import { discountOf, forwardOf } from '../marks/market-terms.js';
import type { PriceCurve } from '../marks/price-curve.js';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { termsAt } from '../quotes/black-scholes-terms.js';

/** Of what a hedge at the money leaves when all its variance comes in one normal jump: √(1 − 2/π) / 2 of that jump. */
const JUMP_RISK = 0.3;

const callsOf = memoiseWeakly((learned: LearnedExpiry) =>
  memoise((strike: number) => learned.price([{ right: 'call', strike }])[0]),
);

/** What the model's hedge leaves at the money, for each unit of its deviation. No tick changes that. */
function riskPerDeviation({ model, fit, scenarios }: ReadyOutlook, expiry: number): number {
  const terms = termsAt(model, scenarios, fit.time, fit.spot, expiry);
  const strike = forwardOf(terms);
  const { price, hedgeRisk } = callsOf(scenarios.expiry(expiry))(strike);
  const spot = discountOf(terms) * strike;
  const deviation = impliedVolatility({ right: 'call', spot, strike: spot, years: 1, price });
  return deviation ? Math.min(hedgeRisk / (spot * deviation), JUMP_RISK) : JUMP_RISK;
}

/**
 * What a hedge leaves over at each strike. The model's paths say how much that is at the money. Away from it, risk
 * falls as the root of the expected squared gamma does, at the strike's own volatility: the paths' tails are too thin
 * to ask. No hedge follows the jump of an unknown event.
 */
export function hedgeRiskOn(
  outlook: ReadyOutlook,
  { forward, discount, years, vol }: PriceCurve,
  expiry: number,
): (strike: number, jump: number) => number {
  const perDeviation = riskPerDeviation(outlook, expiry);
  return (strike, jump) => {
    const deviation = vol(strike) * Math.sqrt(years);
    const jumpShare = Math.min((jump / deviation) ** 2, 1);
    const atTheMoney = Math.hypot(perDeviation * Math.sqrt(1 - jumpShare), JUMP_RISK * jumpShare);
    const distance = Math.log(strike / forward) / deviation;
    return discount * Math.sqrt(forward * strike) * deviation * atTheMoney * Math.exp(-(distance ** 2) / 4);
  };
}
