import { impliedVolatility } from '@bellwether/core-math';
import { ourSmile } from '../marks/compare.js';
import type { ExpiryMarks } from '../marks/marks.js';
import type { PriceCurve } from '../marks/price-curve.js';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { expiryAt, presentOf } from '../outlook/present.js';

/** Of what a hedge at the money leaves when all its variance comes in one normal jump: √(1 − 2/π) / 2 of that jump. */
const JUMP_RISK = 0.3;

/**
 * What a hedge leaves over at each strike. The model's paths say how much that is at the money for each unit of
 * deviation. Away from it, risk falls as the root of the expected squared gamma does, at the strike's own volatility:
 * the paths' tails are too thin to ask. No hedge follows the jump of an unknown event.
 */
export function hedgeRiskOn(
  outlook: ReadyOutlook,
  marks: ExpiryMarks,
  { forward, discount, years, vol }: PriceCurve,
): (strike: number, jump: number) => number {
  const ours = ourSmile(outlook, marks);
  const tick = { time: ours.time, price: presentOf(outlook).spot };
  const [{ hedgeRisk }] = expiryAt({ ...outlook, tick }, marks.smile.expiry).price([
    { right: 'call', strike: ours.forward },
  ]);
  const ourDeviation = impliedVolatility({
    right: 'call',
    spot: 1,
    strike: 1,
    years: 1,
    price: ours.call(1),
  });
  const perDeviation = ourDeviation
    ? Math.min(hedgeRisk / (ours.forward * ourDeviation), JUMP_RISK)
    : JUMP_RISK;

  return (strike, jump) => {
    const deviation = vol(strike) * Math.sqrt(years);
    const jumpShare = Math.min((jump / deviation) ** 2, 1);
    const atTheMoney = Math.hypot(perDeviation * Math.sqrt(1 - jumpShare), JUMP_RISK * jumpShare);
    const distance = Math.log(strike / forward) / deviation;
    return discount * Math.sqrt(forward * strike) * deviation * atTheMoney * Math.exp(-(distance ** 2) / 4);
  };
}
