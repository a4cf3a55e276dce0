export {
  InputError,
  type BlackScholesValue,
  type EuropeanOption,
  type Random,
  type SplineBasis,
} from '@bellwether/core-math';
export {
  blackScholes,
  cholesky,
  correlation,
  createRandom,
  createSplineBasis,
  impliedVolatility,
  mean,
  normalCdf,
  normalPdf,
  normalQuantile,
  quantile,
  solveCholesky,
  solveLower,
  variance,
} from './checked/core-math.js';
