import { cholesky } from '@bellwether/core-math';
import { BASIS_LENGTH, KNOTS, SPLINES, addresses, asDoubles, kernel } from './kernel.js';
import type { CrossSection } from './segment.js';

/** 1 for a call, -1 for a put. */
export type Side = 1 | -1;

/** The paths at an expiry, ready for any payoff. Money is discounted and relative to spot. */
export interface Outcomes {
  readonly count: number;
  readonly knots: Float32Array;
  /** The standard deviation of the log price, as a lognormal's with the same mean absolute deviation. */
  readonly spread: number;
  /** The paths' prices, then a few pseudo-observations that steady the fit of a payoff where paths are few. */
  readonly points: Float32Array;
  /** Each point's first non-zero spline, and the values of its four. */
  readonly intervals: Int32Array;
  readonly splines: Float32Array;
  /** What each basis payoff's hedge has gained, path by path and in total. */
  readonly gains: Float32Array;
  readonly totalGains: Float64Array;
  /** The Cholesky factor of the splines' Gram matrix over the points. */
  readonly gramFactor: Float64Array;
}

export function outcomesAt({ relativePrices, basis, gains }: CrossSection): Outcomes {
  const { exports } = kernel();
  const count = relativePrices.length;
  const points = count + exports.SITES.value;
  const room = kernel().scratch({
    basis: BASIS_LENGTH,
    prices: points,
    intervals: points + 3,
    splines: 4 * points,
    gains: gains.length,
    gram: 2 * SPLINES * SPLINES,
    totalGains: 2 * SPLINES,
  });
  room.basis.set(basis);
  room.prices.set(relativePrices);
  room.gains.set(gains);
  for (let point = count; point < points; point++)
    room.prices[point] = exports.site(room.basis.byteOffset, point - count);
  exports.tabulate(room.basis.byteOffset);
  exports.locate(
    room.basis.byteOffset,
    room.prices.byteOffset,
    points,
    room.intervals.byteOffset,
    room.splines.byteOffset,
  );
  exports.sumGram(points, ...addresses(room.intervals, room.splines, room.gram));
  exports.sumGains(count, ...addresses(room.gains, room.totalGains));

  const gramFactor = cholesky(asDoubles(room.gram));
  if (!gramFactor) throw new RangeError('The paths hold a price that is not a positive, finite number');
  return {
    count,
    knots: basis.subarray(0, KNOTS),
    spread: basis[KNOTS],
    points: room.prices.slice(),
    intervals: new Int32Array(room.intervals.slice(0, points).buffer),
    splines: room.splines.slice(),
    gains,
    totalGains: asDoubles(room.totalGains).slice(),
    gramFactor,
  };
}
