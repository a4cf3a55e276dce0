import { solveLower } from '@bellwether/core-math';
import { reestimate } from './evidence.js';
import {
  descent,
  dot,
  evaluate,
  factorHessian,
  linearise,
  type Precisions,
  type Problem,
} from './objective.js';
import type { TrainingOptions } from './options.js';
import type { Posterior } from './posterior.js';

export interface Start {
  readonly weights: Float64Array;
  readonly precisions: Precisions;
}

type Mode = Start & Pick<Posterior, 'hessianFactor' | 'convergence'>;

/**
 * Alternates a trainer's step on the weights with a step on each precision that is not `fixed`.
 * Convergence is judged here, so that it means the same for every trainer.
 */
export function findMode(
  problem: Problem,
  start: Start,
  fixed: Partial<Precisions>,
  { trainer, maxIterations, tolerance }: Required<TrainingOptions>,
): Mode {
  const run = trainer.begin(problem);
  const gainsLeft: number[] = [];
  let position = linearise(problem, evaluate(problem, start.weights));
  let precisions = {
    noise: fixed.noise ?? start.precisions.noise,
    prior: fixed.prior ?? start.precisions.prior,
  };
  try {
    for (let iterations = 1; ; iterations++) {
      position = linearise(problem, run.step(position, precisions));
      const hessianFactor = factorHessian(position, precisions);
      const learned = reestimate(position, hessianFactor, precisions.prior);
      const next = { noise: fixed.noise ?? learned.noise, prior: fixed.prior ?? learned.prior };

      const whitened = solveLower(hessianFactor, descent(position, precisions));
      const gainLeft = dot(whitened, whitened) / 2 + evidenceLeft(problem, precisions, next);
      gainsLeft.push(gainLeft);
      const converged = gainLeft < tolerance;
      if (converged || iterations >= maxIterations) {
        const convergence = { converged, iterations, gainsLeft };
        return { weights: position.weights, precisions, hessianFactor, convergence };
      }
      precisions = next;
    }
  } finally {
    run.end();
  }
}

/** A precision estimated from n values costs about n (log ratio)² / 4 of log evidence when it is off by that ratio. */
function evidenceLeft({ inputs }: Problem, from: Precisions, to: Precisions): number {
  return (inputs.length * (Math.log(to.noise / from.noise) ** 2 + Math.log(to.prior / from.prior) ** 2)) / 4;
}
