import { cholesky } from '@bellwether/core-math';
import { BASIS_LENGTH, KNOTS, SPLINES, addresses, kernel } from './kernel.js';
import type { Frontier } from './leg.js';

/** 1 for a call, -1 for a put. */
export type Side = 1 | -1;

/** The paths at an expiry, ready for any payoff. Money is discounted and relative to spot. */
export interface Outcomes {
  readonly count: number;
  readonly knots: Float32Array;
  /** The paths' prices, then a few anchors that steady the fit of a payoff where paths are few. */
  readonly points: Float32Array;
  /** Each point's first non-zero spline, and the values of its four. */
  readonly intervals: Int32Array;
  readonly splines: Float32Array;
  /** What each claim's hedge has gained, path by path and in total. */
  readonly gains: Float32Array;
  readonly totalGains: Float64Array;
  /** The Cholesky factor of the splines' Gram matrix over the points. */
  readonly gramFactor: Float64Array;
}

function factorGram(intervals: Int32Array, splines: Float32Array): Float64Array {
  const gram = new Float64Array(SPLINES * SPLINES);
  for (let point = 0; point < intervals.length; point++) {
    const corner = intervals[point] * (SPLINES + 1);
    for (let row = 0; row < 4; row++) {
      for (let column = 0; column <= row; column++) {
        gram[corner + row * SPLINES + column] += splines[4 * point + row] * splines[4 * point + column];
      }
    }
  }
  const factor = cholesky(gram);
  if (!factor) throw new RangeError('The paths hold a price that is not a positive, finite number');
  return factor;
}

function sumOverPaths(gains: Float32Array): Float64Array {
  const totals = new Float64Array(SPLINES);
  for (let row = 0; row < gains.length; row += SPLINES) {
    for (let claim = 0; claim < SPLINES; claim++) totals[claim] += gains[row + claim];
  }
  return totals;
}

export function outcomesAt(frontier: Frontier): Outcomes {
  const { exports } = kernel();
  const count = frontier.relativePrices.length;
  const length = count + exports.SITES.value;
  const room = kernel().scratch({
    basis: BASIS_LENGTH,
    prices: length,
    intervals: length + 3,
    splines: 4 * length,
  });
  room.basis.set(frontier.basis);
  room.prices.set(frontier.relativePrices);
  const [basis, prices, ...results] = addresses(room.basis, room.prices, room.intervals, room.splines);
  for (let point = count; point < length; point++) room.prices[point] = exports.site(basis, point - count);
  exports.tabulate(basis);
  exports.locate(basis, prices, length, results[0], results[1]);

  const intervals = new Int32Array(room.intervals.slice(0, length).buffer);
  const splines = room.splines.slice();
  return {
    count,
    knots: frontier.basis.subarray(0, KNOTS),
    points: room.prices.slice(),
    intervals,
    splines,
    gains: frontier.gains,
    totalGains: sumOverPaths(frontier.gains),
    gramFactor: factorGram(intervals, splines),
  };
}
