import { solveCholesky } from '@bellwether/core-math';
import { descent, dot, evaluate, factorHessian, loss } from '../objective.js';
import type { Trainer } from './trainer.js';

const FIRST_DAMPING = 3;
const MAX_TRIES = 12;

/** Levenberg-Marquardt, with Nielsen's rule: damping falls as far as the last step's gain matched its forecast. */
export const gaussNewton: Trainer = {
  name: 'gauss-newton',
  backend: 'javascript',
  begin(problem) {
    // With no hidden layer the loss is quadratic, and one undamped step is exact.
    let damping = problem.layers.length > 1 ? FIRST_DAMPING : 0;
    return {
      step(from, precisions) {
        const downhill = descent(from, precisions);
        for (let tries = 0; tries < MAX_TRIES; tries++) {
          const move = solveCholesky(factorHessian(from, precisions, damping), downhill);
          const weights = from.weights.map((weight, i) => weight + move[i]);
          const to = evaluate(problem, weights);
          const gain = loss(from, precisions) - loss(to, precisions);
          if (gain > 0) {
            const forecast = (dot(move, downhill) + damping * dot(move, move)) / 2;
            damping *= Math.max(1 / 3, 1 - ((2 * gain) / forecast - 1) ** 3);
            return to;
          }
          damping *= 4;
        }
        return from;
      },
      end: () => undefined,
    };
  },
};
