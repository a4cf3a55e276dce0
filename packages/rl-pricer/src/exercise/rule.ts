import { type Forward, toPathPrice } from '../chain/carry.js';
import type { Weights } from '../chain/policy.js';
import { type Line, type Quadrature, type Range, valueAtNode } from '../chain/quadrature.js';

/** A gain from exercise that is under this share of spot is rounding error. */
const ROUNDING_ERROR = 1e-12;

export const isEmpty = ({ low, high }: Range): boolean => !(low < high);

/**
 * Where exercise could pay: in the money, and ahead of what is sure by exercising at a `later` date instead.
 * `sign` is 1 for a call and -1 for a put.
 */
export function candidateRange(
  sign: number,
  strike: number,
  date: Forward,
  later: readonly Forward[],
): Range {
  const atTheMoney = toPathPrice(date, strike);
  let low = sign > 0 ? atTheMoney : toPathPrice(date, 0);
  let high = sign > 0 ? Infinity : atTheMoney;
  for (const { stock, discount, unit } of later) {
    const lead = sign * (date.stock - stock - strike * (date.discount - discount)) - ROUNDING_ERROR * stock;
    const slope = sign * (date.unit - unit);
    if (slope > 0) low = Math.max(low, 1 - lead / slope);
    else if (slope < 0) high = Math.min(high, 1 - lead / slope);
    else if (lead <= 0) high = low;
  }
  return { low, high };
}

/**
 * Where to exercise: from the deep end of the candidates up to the boundary that gains most over the paths. A spline
 * wavers about the true value of holding, and one boundary passes over that where a test at each price would not.
 */
export function exerciseRange(
  quadrature: Quadrature,
  sign: number,
  candidates: Range,
  payoff: Line,
  holding: Weights,
): Range {
  const { prices, masses } = quadrature;
  const gainAt = (node: number): number =>
    payoff.slope * prices[node] + payoff.intercept - valueAtNode(quadrature, holding, node);
  const isCandidate = (node: number): boolean =>
    node >= 0 && node < prices.length && prices[node] > candidates.low && prices[node] < candidates.high;

  let total = 0;
  let best = 0;
  let last = -1;
  for (let node = sign > 0 ? prices.length - 1 : 0; node >= 0 && node < prices.length; node -= sign) {
    if (!isCandidate(node)) continue;
    total += masses[node] * gainAt(node);
    if (total > best) {
      best = total;
      last = node;
    }
  }

  let boundary = sign > 0 ? candidates.low : candidates.high;
  if (last < 0) return { low: boundary, high: boundary };
  if (isCandidate(last - sign)) {
    const share = gainAt(last) / (gainAt(last) - Math.min(gainAt(last - sign), 0));
    boundary = prices[last] + share * (prices[last - sign] - prices[last]);
  }
  return sign > 0 ? { low: boundary, high: candidates.high } : { low: candidates.low, high: boundary };
}

/** The range between two halves' rules. It needs both to exercise somewhere. */
export function meanRange(a: Range, b: Range): Range {
  if (isEmpty(a) || isEmpty(b)) return isEmpty(a) ? a : b;
  return { low: (a.low + b.low) / 2, high: (a.high + b.high) / 2 };
}
