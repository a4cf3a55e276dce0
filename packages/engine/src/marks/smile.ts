import { createSplineBasis, extend, groupBy, vanillaVega } from '@bellwether/core-math';
import type { MarketQuote } from '@bellwether/market';
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { onTerms } from '../quotes/black-scholes-terms.js';
import { errorOf, europeanVol, exercisePremium, midOf } from './market-terms.js';
import { CURVATURE, type Point, withoutOutliers } from './outliers.js';
import type { Forward } from './parity.js';

/** The market's implied volatility against strike at one expiry, with early exercise taken out. */
export interface Smile extends Forward {
  vol(strike: number): number;
  /** The strikes beyond which the quotes say too little. */
  readonly reach: readonly [number, number];
}

const LEAST_STRIKES = 3;
const MOST_KNOTS = 24;
/** A quote that the smile misses by more than its half-spread loses weight, over this many rounds. */
const ROBUST_ROUNDS = 5;

/** The neighbours on each side whose spreads show what a usual one is. */
const NEIGHBOURS = 2;

interface QuotedVol extends Omit<Point, 'x'> {
  readonly strike: number;
}

/** No quote counts as more exact than `leastError`, in money. */
function volOf({ terms }: Forward, quote: MarketQuote, leastError: number): QuotedVol | undefined {
  const rough = europeanVol(terms, quote, midOf(quote));
  const vol = rough && europeanVol(terms, quote, midOf(quote) - exercisePremium(terms, quote, rough));
  if (!vol) return undefined;
  const vega = vanillaVega(onTerms(terms, quote, 'european'), vol);
  const error = Math.max(errorOf(quote), leastError) / (vol * vega);
  return error < 1 ? { strike: quote.strike, logVol: Math.log(vol), error } : undefined;
}

/**
 * By strike. The side out of the money comes first: the other's spread is wider, and its quotes are often old. A lone
 * narrow spread is more often a slip than a better price, so it counts as no narrower than any near it.
 */
function sidesOf(
  forward: Forward,
  quotes: readonly MarketQuote[],
): { sides: MarketQuote[]; leastError: number }[] {
  const isOutside = ({ right, strike }: MarketQuote): number =>
    Number((right === 'call') === strike >= forward.forward);
  const strikes = [...groupBy(quotes, ({ strike }) => strike).values()]
    .map((sides) => sides.sort((a, b) => isOutside(b) - isOutside(a)))
    .sort(([a], [b]) => a.strike - b.strike);
  return strikes.map((sides, index) => {
    const near = strikes
      .slice(Math.max(index - NEIGHBOURS, 0), index + NEIGHBOURS + 1)
      .filter((each) => each !== sides);
    return { sides, leastError: near.length > 0 ? Math.min(...near.map(([first]) => errorOf(first))) : 0 };
  });
}

/** A penalised cubic spline (Eilers and Marx, Statistical Science 11(2), 1996), reweighted so that dead quotes drop out. */
function fitSpline(points: readonly Point[]): ((x: number) => number) | undefined {
  const xs = points.map(({ x }) => x);
  const first = xs[0];
  const last = xs[xs.length - 1];
  const knots = Math.min(xs.length, MOST_KNOTS);
  const width = (last - first) / (knots - 1);
  const basis = createSplineBasis(Array.from({ length: knots }, (_, knot) => first + knot * width));
  const splines = new Float64Array(4);
  let coefficients: number[] = [];
  const at = (x: number): number => {
    const start = basis.evaluate(Math.min(Math.max(x, first), last), splines);
    let value = 0;
    for (let k = 0; k < 4; k++) value += splines[k] * coefficients[start + k];
    return value;
  };
  // Four splines reach any point, so the normal equations are summed here, and not from a dense design matrix.
  const add = (gram: Matrix, x: number, derivative: 0 | 2, weight: number): number => {
    const start = basis.evaluate(x, splines, 0, derivative);
    for (let row = start; row < start + 4; row++) {
      for (let column = start; column < start + 4; column++)
        gram.set(
          row,
          column,
          gram.get(row, column) + weight * (splines[row - start] * splines[column - start]),
        );
    }
    return start;
  };
  const roughness = new Matrix(basis.size, basis.size);
  for (let half = 0; half < 2 * (knots - 1); half++)
    add(roughness, first + (half + 0.5) * (width / 2), 2, width / 2 / CURVATURE ** 2);

  // Early rounds are stiff, so that a dead quote stands out before the spline can bend to it.
  for (let round = 0; round < ROBUST_ROUNDS; round++) {
    const gram = Matrix.mul(roughness, 4 ** (ROBUST_ROUNDS - 1 - round));
    const sums = new Array<number>(basis.size).fill(0);
    for (const [index, { logVol, error }] of points.entries()) {
      const misses = round === 0 ? 0 : (at(xs[index]) - logVol) / error;
      const weight = error ** -2 / (1 + (misses / 2) ** 2);
      const start = add(gram, xs[index], 0, weight);
      for (let k = 0; k < 4; k++) sums[start + k] += weight * splines[k] * logVol;
    }
    if (!Number.isFinite(gram.trace())) return undefined;
    const factor = new CholeskyDecomposition(gram);
    if (!factor.isPositiveDefinite()) return undefined;
    coefficients = factor.solve(Matrix.columnVector(sums)).to1DArray();
  }
  return at;
}

/** Undefined where the quotes say too little. Beyond the last quote, volatility stays as it is there. */
export function fitSmile(forward: Forward, quotes: readonly MarketQuote[]): Smile | undefined {
  const vols = sidesOf(forward, quotes).flatMap(({ sides, leastError }) => {
    const other = (): QuotedVol | undefined =>
      sides.length > 1 ? volOf(forward, sides[1], leastError) : undefined;
    const first = volOf(forward, sides[0], leastError);
    return first ? extend(first, { other }) : [];
  });
  if (vols.length < LEAST_STRIKES) return undefined;
  const moneyness = (strike: number): number => Math.log(strike / forward.forward);
  const nearest = vols.toSorted((a, b) => Math.abs(moneyness(a.strike)) - Math.abs(moneyness(b.strike)));
  const [, middle] = nearest
    .slice(0, 3)
    .map(({ logVol }) => logVol)
    .sort((a, b) => a - b);
  const deviation = Math.exp(middle) * Math.sqrt(forward.terms.years);
  // The wings are long and smooth, so they get fewer knots.
  const axis = (strike: number): number => Math.asinh(moneyness(strike) / deviation);
  const points = new Map(
    vols.map((each): [Point, typeof each] => [extend(each, { x: axis(each.strike) }), each]),
  );
  const twinOf = (point: Point): Point | undefined => {
    const twin = points.get(point)?.other();
    return twin && extend(twin, { x: point.x });
  };
  const spline = fitSpline(withoutOutliers([...points.keys()], twinOf));
  const strikes = quotes.map(({ strike }) => strike);
  if (!spline) return undefined;
  return extend(forward, {
    vol: (strike: number) => Math.exp(spline(axis(strike))),
    reach: [Math.min(...strikes) * Math.exp(-deviation), Math.max(...strikes) * Math.exp(deviation)] as const,
  });
}
