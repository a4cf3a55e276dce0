import { cholesky, createSplineBasis } from '@bellwether/core-math';
import { solveGram } from './gram.js';
import { KNOTS, SPLINES } from './kernel.js';
import { locatePoints } from './outcomes.js';
import type { Weights } from './policy.js';
import type { CrossSection } from './segment.js';

const NODES_PER_INTERVAL = 8;
const NODES = (KNOTS - 1) * NODES_PER_INTERVAL;
/** Each node counts as this share of a path more, so that a fit is pinned down where there are none. */
const PRIOR_MASS = 0.25;

/** The paths at one time, gathered at rising nodes, so that a contract's rule costs nothing for each path. */
export interface Quadrature {
  readonly prices: Float64Array;
  /** The paths that are nearest to each node. */
  readonly masses: Float64Array;
  /** Each node's four non-zero splines. */
  readonly splines: Float64Array;
  readonly gramFactor: Float64Array;
}

const firstSpline = (node: number): number => Math.floor(node / NODES_PER_INTERVAL);

function gather(end: CrossSection): Float64Array {
  const { basis: knots, points, intervals } = locatePoints(end, {});
  const intervalOf = new Int32Array(intervals.buffer, intervals.byteOffset, end.relativePrices.length);
  const masses = new Float64Array(NODES).fill(PRIOR_MASS);
  for (let path = 0; path < intervalOf.length; path++) {
    const interval = intervalOf[path];
    const within = (points[path] - knots[interval]) / (knots[interval + 1] - knots[interval]);
    masses[Math.min(Math.floor((interval + within) * NODES_PER_INTERVAL), NODES - 1)]++;
  }
  return masses;
}

export function quadratureOn(end: CrossSection): Quadrature {
  const knots = end.basis.subarray(0, KNOTS);
  const splineBasis = createSplineBasis(knots);
  const masses = gather(end);
  const prices = new Float64Array(NODES);
  const splines = new Float64Array(4 * NODES);
  const gram = new Float64Array(SPLINES * SPLINES);
  for (let node = 0; node < NODES; node++) {
    const first = firstSpline(node);
    const within = (node + 0.5) / NODES_PER_INTERVAL - first;
    prices[node] = knots[first] + within * (knots[first + 1] - knots[first]);
    const four = splines.subarray(4 * node, 4 * node + 4);
    splineBasis.evaluate(prices[node], four);
    for (let row = 0; row < 4; row++) {
      for (let column = 0; column <= row; column++)
        gram[(first + row) * SPLINES + first + column] += masses[node] * four[row] * four[column];
    }
  }
  const gramFactor = cholesky(gram);
  if (!gramFactor) throw new RangeError('The paths hold a price that is not a positive, finite number');
  return { prices, masses, splines, gramFactor };
}

export function valueAtNode({ splines }: Quadrature, coefficients: Weights, node: number): number {
  const first = firstSpline(node);
  const at = 4 * node;
  return (
    splines[at] * coefficients[first] +
    splines[at + 1] * coefficients[first + 1] +
    splines[at + 2] * coefficients[first + 2] +
    splines[at + 3] * coefficients[first + 3]
  );
}

/** Prices strictly between two bounds. */
export interface Range {
  readonly low: number;
  readonly high: number;
}

/** A straight line in the paths' price. */
export interface Line {
  readonly slope: number;
  readonly intercept: number;
}

/** Reused, since a typed array is slow to make. */
const SUMS = new Float64Array(SPLINES);

/** The least-squares fit of a function that is `line` within `range`, and `outside` elsewhere. */
export function fitWithin(quadrature: Quadrature, range: Range, line: Line, outside: Weights): Weights {
  const { prices, masses, splines, gramFactor } = quadrature;
  if (range.high <= prices[0] || range.low >= range.high) return outside;
  const sums = SUMS.fill(0);
  for (let node = 0; node < NODES && prices[node] < range.high; node++) {
    if (prices[node] <= range.low) continue;
    const gain = line.slope * prices[node] + line.intercept - valueAtNode(quadrature, outside, node);
    const first = firstSpline(node);
    const weight = masses[node] * gain;
    for (let k = 0; k < 4; k++) sums[first + k] += weight * splines[4 * node + k];
  }
  const fit = solveGram(gramFactor, sums);
  for (let spline = 0; spline < SPLINES; spline++) fit[spline] += outside[spline];
  return fit;
}
