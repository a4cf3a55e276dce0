import { createSplineBasis, vanillaVega } from '@bellwether/core-math';
import type { MarketQuote } from '@bellwether/market';
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { onTerms } from '../quotes/black-scholes-terms.js';
import { errorOf, europeanVol, exercisePremium, midOf } from './market-terms.js';
import type { Forward } from './parity.js';

/** The market's implied volatility against strike at one expiry, with early exercise taken out. */
export interface Smile extends Forward {
  vol(strike: number): number;
  /** The strikes beyond which the quotes say too little. */
  readonly reach: readonly [number, number];
}

const LEAST_STRIKES = 3;
const MOST_KNOTS = 24;
/** The usual size of the second derivative of log volatility, along an axis that counts deviations near the money. */
const CURVATURE = 0.25;
/** A quote that the smile misses by more than its half-spread loses weight, over this many rounds. */
const ROBUST_ROUNDS = 5;

interface Point {
  readonly strike: number;
  readonly logVol: number;
  /** The half-spread, as an error in `logVol`. */
  readonly error: number;
}

function pointOf({ terms }: Forward, quote: MarketQuote): Point[] {
  const rough = europeanVol(terms, quote, midOf(quote));
  const vol = rough && europeanVol(terms, quote, midOf(quote) - exercisePremium(terms, quote, rough));
  if (!vol) return [];
  const error = errorOf(quote) / (vol * vanillaVega(onTerms(terms, quote, 'european'), vol));
  return error < 1 ? [{ strike: quote.strike, logVol: Math.log(vol), error }] : [];
}

/** The out-of-the-money side of each strike, or else the other: its spread is wider, and its quotes are often old. */
function pointsOf(forward: Forward, quotes: readonly MarketQuote[]): Point[] {
  const byStrike = new Map<number, MarketQuote>();
  for (const quote of quotes) {
    if (!byStrike.has(quote.strike) || (quote.right === 'call') === quote.strike >= forward.forward)
      byStrike.set(quote.strike, quote);
  }
  return [...byStrike.values()]
    .flatMap((quote) => pointOf(forward, quote))
    .sort((a, b) => a.strike - b.strike);
}

/** A penalised cubic spline (Eilers and Marx, Statistical Science 11(2), 1996), reweighted so that dead quotes drop out. */
function fitSpline(xs: readonly number[], points: readonly Point[]): ((x: number) => number) | undefined {
  const first = xs[0];
  const last = xs[xs.length - 1];
  const knots = Math.min(xs.length, MOST_KNOTS);
  const width = (last - first) / (knots - 1);
  const basis = createSplineBasis(Array.from({ length: knots }, (_, knot) => first + knot * width));
  const splines = new Float64Array(4);
  let coefficients: number[] = [];
  const at = (x: number): number => {
    const start = basis.evaluate(Math.min(Math.max(x, first), last), splines);
    return splines.reduce((sum, spline, k) => sum + spline * coefficients[start + k], 0);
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
  const points = pointsOf(forward, quotes);
  if (points.length < LEAST_STRIKES) return undefined;
  const moneyness = (strike: number): number => Math.log(strike / forward.forward);
  const nearest = points.toSorted((a, b) => Math.abs(moneyness(a.strike)) - Math.abs(moneyness(b.strike)));
  const [, middle] = nearest
    .slice(0, 3)
    .map(({ logVol }) => logVol)
    .sort((a, b) => a - b);
  const deviation = Math.exp(middle) * Math.sqrt(forward.terms.years);
  // The wings are long and smooth, so they get fewer knots.
  const axis = (strike: number): number => Math.asinh(moneyness(strike) / deviation);
  const spline = fitSpline(
    points.map(({ strike }) => axis(strike)),
    points,
  );
  const strikes = quotes.map(({ strike }) => strike);
  return (
    spline && {
      ...forward,
      vol: (strike) => Math.exp(spline(axis(strike))),
      reach: [Math.min(...strikes) * Math.exp(-deviation), Math.max(...strikes) * Math.exp(deviation)],
    }
  );
}
