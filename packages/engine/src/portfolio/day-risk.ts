import { payoff } from '@bellwether/rl-pricer';
import { type DayAhead, VOL_SCORE } from '../risk/day-ahead.js';
import type { Exposure } from '../risk/exposure.js';
import { valueBetween } from '../risk/value-curve.js';
import { DRAWS } from './draws.js';

/** Further from the three volatilities that were priced, a parabola through them is no guide. */
const MOST_VOL_SCORE = 3;
/** Another draw's moves have the same correlations, and are independent of this one's. */
const OFFSETS = { vol: 683, close: 1367 };

/** A symbol's standard moves: with the rest of the book, and on its own news. */
export interface Moves {
  readonly joint: Float64Array;
  readonly own: () => Float64Array;
}

/** What the options that expire on the way leave, if the stock is at `close` then and at `end` afterwards. */
function expiringValue({ expiring, firstClose }: DayAhead, close: number, end: number): number {
  let value = 0;
  for (const { right, strike, shares, delivers, expiry } of expiring) {
    const isFirstClose = expiry <= firstClose;
    const paid = payoff(right, strike, isFirstClose ? close : end);
    const carried = paid > 0 && delivers && isFirstClose ? (right === 'call' ? end - close : close - end) : 0;
    value += shares * (paid + carried);
  }
  return value;
}

/** One underlying's profit by this time next session, in each outcome. */
export function dayProfits({ spot, spots, stock, day }: Exposure, { joint, own }: Moves): Float64Array {
  const { byVol, commonVariance, ownVariance, closeVariance, tilt, base } = day;
  const [lower, same, higher] = byVol;
  const variance = commonVariance + ownVariance;
  const common = Math.sqrt(commonVariance);
  const news = ownVariance > 0 ? own() : undefined;
  // The price at the first close lies on a Brownian bridge to the end.
  const share = commonVariance > 0 ? Math.min(closeVariance / commonVariance, 1) : 0;
  const bridge = common * Math.sqrt(share * (1 - share));
  const weights = new Float64Array(3);
  const atNode = (node: number): number =>
    weights[0] * lower[node] + weights[1] * same[node] + weights[2] * higher[node];
  const profits = new Float64Array(2 * DRAWS);
  for (let outcome = 0; outcome < profits.length; outcome++) {
    const draw = outcome >> 1;
    const sign = outcome % 2 === 0 ? 1 : -1;
    const move = sign * common * joint[draw];
    const end =
      spot * Math.exp(move + (news ? sign * Math.sqrt(ownVariance) * news[draw] : 0) - variance / 2);
    const score = Math.min(
      Math.max(sign * joint[(draw + OFFSETS.vol) % DRAWS], -MOST_VOL_SCORE),
      MOST_VOL_SCORE,
    );
    // The parabola through the three volatilities.
    const x = score / VOL_SCORE;
    weights[0] = (x * (x - 1)) / 2;
    weights[1] = 1 - x * x;
    weights[2] = (x * (x + 1)) / 2;
    let profit = valueBetween(spots, atNode, end);
    if (day.expiring.length > 0) {
      const aside = sign * bridge * joint[(draw + OFFSETS.close) % DRAWS];
      profit += expiringValue(day, spot * Math.exp(share * move + aside - closeVariance / 2), end);
    }
    profits[outcome] = profit + (stock + tilt) * (end - spot) - base;
  }
  return profits;
}
