import { memoise } from '@bellwether/core-math';
import type { Option } from '@bellwether/rl-pricer';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { expiryAt, presentOf } from '../outlook/present.js';
import { dividendsAfter } from '../terms/carry.js';

export const SPOT_SHOCKS = [-0.1, -0.05, -0.02, -0.01, 0, 0.01, 0.02, 0.05, 0.1];

export interface Prices {
  readonly price: number;
  readonly european: number;
}

/**
 * Prices one expiry's options at any spot, as a tick at `time` would. Learning when to exercise is slow, and paths scale
 * with spot, so the premium for it is learned once and scaled. A cash dividend does not scale, and then it is learned at
 * each shock.
 */
export function learnedPrices(
  outlook: ReadyOutlook,
  time: number,
  expiry: number,
): (spot: number) => (option: Option) => Prices {
  const learnedAt = memoise((price: number) => expiryAt({ ...outlook, tick: { time, price } }, expiry));
  const paysCash = dividendsAfter(outlook.model, time).some((paid) => paid.time < expiry);
  const bases = (paysCash ? SPOT_SHOCKS : [0]).map((move) => presentOf(outlook).spot * (1 + move));
  return (spot) => {
    const base = bases.reduce((a, b) => (Math.abs(a - spot) <= Math.abs(b - spot) ? a : b));
    const here = learnedAt(spot);
    const there = learnedAt(base);
    return ({ right, strike, exercise }) => {
      const european = here.value({ right, strike });
      if (exercise !== 'american') return { price: european, european };
      const scaled = (strike * base) / spot;
      const premium =
        there.value({ right, strike: scaled, exercise }) - there.value({ right, strike: scaled });
      return { price: european + (premium * spot) / base, european };
    };
  };
}
