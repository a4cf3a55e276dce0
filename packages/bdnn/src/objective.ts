import { cholesky } from '@bellwether/core-math';
import { activate, jacobian, type Layer } from './network.js';

/** A network's shape with its standardised data. */
export interface Problem {
  readonly layers: readonly Layer[];
  readonly inputs: Float64Array;
  readonly targets: Float64Array;
}

export interface Precisions {
  /** 1 / σ² */
  readonly noise: number;
  /** λ */
  readonly prior: number;
}

/** Weights, with what the network makes of the data there. */
export interface Position {
  readonly weights: Float64Array;
  readonly activations: readonly Float64Array[];
  readonly residuals: Float64Array;
}

/** A position with the network's linearisation there: JᵀJ (its lower triangle) and Jᵀ residuals. */
export interface Linearisation extends Position {
  readonly gram: Float64Array;
  readonly pull: Float64Array;
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function evaluate({ layers, inputs, targets }: Problem, weights: Float64Array): Position {
  const activations = activate(layers, weights, inputs);
  const residuals = targets.slice();
  for (let point = 0; point < targets.length; point++) residuals[point] -= activations[layers.length][point];
  return { weights, activations, residuals };
}

/** The negative log posterior, up to a constant: |residuals|² / 2σ² + λ |θ|² / 2. */
export function loss({ weights, residuals }: Position, { noise, prior }: Precisions): number {
  return (noise * dot(residuals, residuals) + prior * dot(weights, weights)) / 2;
}

/** Most of a fit's time goes here. Two rows are taken at once, which halves the reads: see bench/fit.ts. */
export function linearise({ layers }: Problem, { weights, activations, residuals }: Position): Linearisation {
  const slopes = jacobian(layers, weights, activations);
  const size = weights.length;
  const points = residuals.length;
  const gram = new Float64Array(size * size);
  const pull = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    const row = i * points;
    for (let point = 0; point < points; point++) pull[i] += slopes[row + point] * residuals[point];
    for (let j = 0; j <= i; j += 2) {
      const next = Math.min(j + 1, i);
      let sum = 0;
      let nextSum = 0;
      for (let at = row, a = j * points, b = next * points; at < row + points; at++) {
        sum += slopes[at] * slopes[a++];
        nextSum += slopes[at] * slopes[b++];
      }
      gram[i * size + j] = sum;
      gram[i * size + next] = nextSum;
    }
  }
  return { weights, activations, residuals, gram, pull };
}

/** The direction of steepest descent: minus the gradient of `loss`. */
export function descent({ weights, pull }: Linearisation, { noise, prior }: Precisions): Float64Array {
  return pull.map((value, i) => noise * value - prior * weights[i]);
}

/** The Cholesky factor of the Gauss-Newton Hessian, JᵀJ / σ² + (λ + damping) I. */
export function factorHessian(
  { weights, gram }: Linearisation,
  { noise, prior }: Precisions,
  damping = 0,
): Float64Array {
  const size = weights.length;
  const hessian = new Float64Array(gram.length);
  for (let i = 0; i < gram.length; i++) hessian[i] = noise * gram[i];
  // It is positive definite in exact arithmetic, but a tiny prior can be lost in the rounding of JᵀJ.
  for (let diagonal = prior + damping; diagonal < Infinity; diagonal *= 100) {
    for (let i = 0; i < gram.length; i += size + 1) hessian[i] = noise * gram[i] + diagonal;
    const factor = cholesky(hessian);
    if (factor) return factor;
  }
  throw new RangeError('The network’s curvature overflowed: standardise the targets, or raise the noise');
}
