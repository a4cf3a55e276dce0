import { dot, type Position, type Precisions } from './objective.js';

/**
 * Each estimate counts one imaginary observation of these squared sizes, in standardised units. Without them,
 * five points can send the noise to 0, and targets that are all noise send the prior's precision to infinity.
 */
const IMAGINED_WEIGHT = 1;
const IMAGINED_RESIDUAL = 0.1;

/**
 * MacKay's fixed-point step towards the precisions that maximise the evidence: λ = γ / |θ|² and
 * σ² = |residuals|² / (n − γ), where γ = M − λ trace(H⁻¹) counts the weights that the data determine.
 */
export function reestimate(
  { weights, residuals }: Position,
  factor: Float64Array,
  prior: number,
): Precisions {
  const free = weights.length - prior * traceOfInverse(factor, weights.length);
  const determined = Math.max(0, Math.min(free, residuals.length));
  return {
    noise: (residuals.length - determined + 1) / (dot(residuals, residuals) + IMAGINED_RESIDUAL),
    prior: (determined + 1) / (dot(weights, weights) + IMAGINED_WEIGHT),
  };
}

/** trace((L Lᵀ)⁻¹) is the sum of the squares in L⁻¹, which is found column by column. */
function traceOfInverse(factor: Float64Array, size: number): number {
  const column = new Float64Array(size);
  let trace = 0;
  for (let j = 0; j < size; j++) {
    for (let i = j; i < size; i++) {
      let rest = i === j ? 1 : 0;
      for (let k = j; k < i; k++) rest -= factor[i * size + k] * column[k];
      column[i] = rest / factor[i * size + i];
      trace += column[i] * column[i];
    }
  }
  return trace;
}
