import { solveLower } from '@bellwether/core-math';
import { activate, jacobian, type Layer } from './network.js';
import { dot } from './objective.js';
import type { NetworkOptions } from './options.js';
import { standardise, type Scaling } from './scaling.js';

/** The Laplace approximation N(θ*, H⁻¹) to the posterior over a network's weights. It is plain data. */
export interface Posterior {
  /** σ, in the targets' units. When learned from targets that are all equal, it is 0. */
  readonly noise: number;
  /** λ */
  readonly priorPrecision: number;
  readonly convergence: {
    /** False if the iterations ran out first. */
    readonly converged: boolean;
    readonly iterations: number;
    /** The log posterior that a full Newton step would still gain, after each iteration. */
    readonly gainsLeft: readonly number[];
  };
  /** The options that updates keep. */
  readonly settings: Pick<NetworkOptions, 'noise' | 'priorPrecision' | 'standardiseTargets'>;
  readonly layers: readonly Layer[];
  /** θ*, from standardised inputs to standardised targets. */
  readonly weights: Float64Array;
  /** The Cholesky factor of H = JᵀJ / σ² + λI. */
  readonly hessianFactor: Float64Array;
  readonly inputScaling: Scaling;
  readonly targetScaling: Scaling;
}

/** The network's output at the mode, f(d): the mean of `predict`, at a fraction of its cost. */
export function predictMean(posterior: Posterior, input: number): number {
  return outputOf(posterior, activateAt(posterior, input));
}

/** The predictive distribution of a target: N(f(d), φᵀ H⁻¹ φ + σ²), where φ is the Jacobian at the input. */
export function predict(posterior: Posterior, input: number): { mean: number; variance: number } {
  const { layers, weights, hessianFactor, targetScaling, noise } = posterior;
  const activations = activateAt(posterior, input);
  const whitened = solveLower(hessianFactor, jacobian(layers, weights, activations));
  return {
    mean: outputOf(posterior, activations),
    variance: targetScaling.spread ** 2 * dot(whitened, whitened) + noise ** 2,
  };
}

function activateAt({ layers, weights, inputScaling }: Posterior, input: number): Float64Array[] {
  return activate(layers, weights, Float64Array.of(standardise(inputScaling, input)));
}

function outputOf({ layers, targetScaling }: Posterior, activations: readonly Float64Array[]): number {
  return targetScaling.centre + targetScaling.spread * activations[layers.length][0];
}
