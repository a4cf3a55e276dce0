/** Cubic B-splines. At any point only four neighbours are non-zero, and they sum to 1. */
export interface SplineBasis {
  /** The number of splines: two more than the knots. */
  readonly size: number;
  /**
   * Writes the four splines that are non-zero at `x` (or their first or second derivatives) to `out`, from
   * `offset` on, and returns the index of the first. Past the end knots, splines go on as straight lines.
   */
  evaluate(x: number, out: Float64Array, offset?: number, derivative?: 0 | 1 | 2): number;
}

/** The clamped cubic B-splines on two or more strictly rising knots. */
export function createSplineBasis(knots: ArrayLike<number>): SplineBasis {
  const edges = Float64Array.from(knots);
  checkKnots(edges);
  const cubics = piecewiseCubics(edges);
  const last = edges.length - 1;

  return {
    size: edges.length + 2,
    evaluate(x, out, offset = 0, derivative = 0) {
      const inside = Math.max(edges[0], Math.min(edges[last], x));
      const interval = findInterval(edges, inside);
      const u = inside - edges[interval];
      const beyond = x - inside;
      for (let spline = 0, at = 16 * interval; spline < 4; spline++, at += 4) {
        const c1 = cubics[at + 1];
        const c2 = cubics[at + 2];
        const c3 = cubics[at + 3];
        const slope = c1 + u * (2 * c2 + 3 * u * c3);
        if (derivative === 0)
          out[offset + spline] = cubics[at] + u * (c1 + u * (c2 + u * c3)) + beyond * slope;
        else if (derivative === 1) out[offset + spline] = slope;
        else out[offset + spline] = beyond === 0 ? 2 * c2 + 6 * u * c3 : 0;
      }
      return interval;
    },
  };
}

function checkKnots(knots: Float64Array): void {
  if (knots.length < 2) throw new RangeError(`Splines need at least 2 knots, not ${knots.length}`);
  for (let i = 1; i < knots.length; i++) {
    const gap = knots[i] - knots[i - 1];
    if (!(gap > 0 && gap < Infinity)) {
      throw new RangeError(
        `Knots must be finite and rise, but knot ${i} is ${knots[i]} after ${knots[i - 1]}`,
      );
    }
  }
}

function findInterval(knots: Float64Array, x: number): number {
  let low = 0;
  let high = knots.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (x < knots[middle]) high = middle;
    else low = middle;
  }
  return low;
}

/**
 * For each interval, its four splines as cubics in the distance from its left knot: 16 coefficients.
 * This is the Cox-de Boor recursion run once on polynomials, so that evaluation needs no division.
 */
function piecewiseCubics(knots: Float64Array): Float64Array {
  const last = knots.length - 1;
  const cubics = new Float64Array(16 * last);
  for (let interval = 0; interval < last; interval++) {
    const at = 16 * interval;
    cubics[at] = 1;
    for (let degree = 1; degree <= 3; degree++) {
      // Each spline of the degree below splits into a falling part, which stays, and a rising part, which moves up.
      for (let spline = degree - 1; spline >= 0; spline--) {
        const start = knots[Math.max(interval + spline + 1 - degree, 0)] - knots[interval];
        const end = knots[Math.min(interval + spline + 1, last)] - knots[interval];
        for (let power = degree; power >= 0; power--) {
          const index = at + 4 * spline + power;
          const timesU = power > 0 ? cubics[index - 1] : 0;
          const rising = (timesU - start * cubics[index]) / (end - start);
          cubics[index + 4] += rising;
          cubics[index] -= rising;
        }
      }
    }
  }
  return cubics;
}
