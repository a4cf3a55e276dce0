import { cholesky, extend } from '@bellwether/core-math';
import { solveGram } from './gram.js';
import { BASIS_LENGTH, KNOTS, SPLINES, addresses, asDoubles, kernel, padded } from './kernel.js';
import type { CrossSection } from './segment.js';

/** 1 for a call, -1 for a put. */
export type Side = 1 | -1;

/** Strikes between two knots at which the call curve is exact. Between them it is off by under 1e-4 of the price. */
export const STRIKES_PER_INTERVAL = 32;

/** The paths at an expiry, ready for any payoff. Money is discounted and relative to spot. */
export interface Outcomes extends CrossSection {
  readonly count: number;
  readonly knots: Float32Array;
  /** The standard deviation of the log price, as a lognormal's with the same mean absolute deviation. */
  readonly spread: number;
  /** The Cholesky factor of the splines' Gram matrix over the points. */
  readonly gramFactor: Float64Array;
  /**
   * The mean hedging cost, payoff less gains, is linear in the payoff. So it is a weighted sum of the payoff at the
   * grid's strikes, with the same weights for every option.
   */
  readonly statePrices: Float64Array;
}

/**
 * Puts the points in the kernel's memory, beside some arrays `more`: the paths' prices, then a few pseudo-observations
 * that steady the fit of a payoff where paths are few. Each gets its first non-zero spline, and the values of its four.
 */
export function locatePoints<Name extends string>(
  { relativePrices, basis, gains }: CrossSection,
  more: Record<Name, number>,
): Record<Name | 'basis' | 'points' | 'intervals' | 'splines' | 'gains', Float32Array> {
  const { exports } = kernel();
  const count = relativePrices.length;
  const points = count + exports.SITES.value;
  const room = kernel().scratch({
    basis: BASIS_LENGTH,
    points,
    intervals: padded(points),
    splines: 4 * padded(points),
    gains: SPLINES * padded(count),
    ...more,
  });
  room.basis.set(basis);
  room.points.set(relativePrices);
  room.gains.set(gains);
  for (let point = count; point < points; point++)
    room.points[point] = exports.site(room.basis.byteOffset, point - count);
  exports.tabulate(room.basis.byteOffset);
  exports.locate(
    room.basis.byteOffset,
    room.points.byteOffset,
    points,
    room.intervals.byteOffset,
    room.splines.byteOffset,
  );
  return room;
}

export function outcomesAt(end: CrossSection): Outcomes {
  const { exports } = kernel();
  const count = end.relativePrices.length;
  const { basis, points, intervals, splines, gains, gram, totals, weights } = locatePoints(end, {
    gram: 2 * SPLINES * SPLINES,
    totals: 2 * SPLINES,
    weights: 2 * ((KNOTS - 1) * STRIKES_PER_INTERVAL + 2),
  });
  exports.sumGram(points.length, ...addresses(intervals, splines, gram));
  const gramFactor = cholesky(asDoubles(gram));
  if (!gramFactor) throw new RangeError('The paths hold a price that is not a positive, finite number');

  exports.sumGains(count, ...addresses(gains, totals));
  asDoubles(totals).set(solveGram(gramFactor, asDoubles(totals)));
  weights.fill(0);
  exports.sumStatePrices(
    count,
    points.length,
    STRIKES_PER_INTERVAL,
    ...addresses(basis, points, intervals, splines, totals, weights),
  );
  return extend(end, {
    count,
    knots: end.basis.subarray(0, KNOTS),
    spread: end.basis[KNOTS],
    gramFactor,
    statePrices: asDoubles(weights).map((weight) => weight / count),
  });
}
