import * as bare from '@bellwether/core-math';
import { type Checks, type EuropeanOption, guarded, is } from '@bellwether/core-math';
import { anyNumber, number, numbers, right } from './numbers.js';

const EUROPEAN: Checks<EuropeanOption> = {
  right,
  spot: is.nonNegative,
  strike: is.nonNegative,
  years: is.finite,
  rate: is.optional(is.finite),
  dividend: is.optional(is.finite),
};

export const blackScholes: typeof bare.blackScholes = guarded(bare.blackScholes, {
  option: is.shape({ ...EUROPEAN, vol: is.nonNegative }),
});
export const impliedVolatility: typeof bare.impliedVolatility = guarded(bare.impliedVolatility, {
  option: is.shape({ ...EUROPEAN, price: anyNumber }),
});

export const normalCdf: typeof bare.normalCdf = guarded(bare.normalCdf, { x: anyNumber });
export const normalPdf: typeof bare.normalPdf = guarded(bare.normalPdf, { x: anyNumber });
export const normalQuantile: typeof bare.normalQuantile = guarded(bare.normalQuantile, { p: anyNumber });
export const createRandom: typeof bare.createRandom = guarded(bare.createRandom, { seed: number });

export const mean: typeof bare.mean = guarded(bare.mean, { values: numbers });
export const variance: typeof bare.variance = guarded(bare.variance, { values: numbers });
export const correlation: typeof bare.correlation = guarded(bare.correlation, { xs: numbers, ys: numbers });
export const quantile: typeof bare.quantile = guarded(bare.quantile, { sorted: numbers, p: anyNumber });

export const cholesky: typeof bare.cholesky = guarded(bare.cholesky, { matrix: numbers });
export const solveCholesky: typeof bare.solveCholesky = guarded(bare.solveCholesky, {
  factor: numbers,
  b: numbers,
});
export const solveLower: typeof bare.solveLower = guarded(bare.solveLower, { factor: numbers, b: numbers });
export const createSplineBasis: typeof bare.createSplineBasis = guarded(bare.createSplineBasis, {
  knots: numbers,
});
