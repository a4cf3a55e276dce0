export { blackScholes, type BlackScholesValue, type EuropeanOption } from './black-scholes.js';
export { cholesky, solveCholesky, solveLower } from './cholesky.js';
export { impliedVolatility } from './implied-volatility.js';
export { InputError } from './input-error.js';
export { normalCdf, normalPdf, normalQuantile } from './normal.js';
export { createRandom, type Random } from './random.js';
export { createSplineBasis, type SplineBasis } from './splines.js';
export { correlation, mean, quantile, variance } from './statistics.js';
export { lazyKernel, type Kernel } from './kernel.js';
