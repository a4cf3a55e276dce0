import { InputError } from '@bellwether/core-math';
import { countWeights, layersOf } from './network.js';
import type { Trainer } from './trainers/trainer.js';

export interface TrainingData {
  readonly inputs: ArrayLike<number>;
  readonly targets: ArrayLike<number>;
}

export interface TrainingOptions {
  /** Default: damped Gauss-Newton. */
  readonly trainer?: Trainer;
  readonly maxIterations?: number;
  /** The fit has converged when it has less log posterior than this left to gain. Default 0.02. */
  readonly tolerance?: number;
}

export interface NetworkOptions extends TrainingOptions {
  /** The number of tanh units in each hidden layer. Default [4, 4]. With none, the model is a line. */
  readonly hiddenLayers?: readonly number[];
  /** σ, in the targets' units. Default: learned from the evidence. */
  readonly noise?: number;
  /** λ, for every weight and bias. Default: learned from the evidence. */
  readonly priorPrecision?: number;
  /** Default true. If false, the prior acts on the targets' own units, as in the paper. Inputs are always standardised. */
  readonly standardiseTargets?: boolean;
}

/** The Hessian is dense, so time grows with the cube of this. */
const MAX_WEIGHTS = 2000;

export function checkData({ inputs, targets }: TrainingData): void {
  if (inputs.length !== targets.length || inputs.length === 0) {
    throw new InputError(
      `Give equal numbers of inputs and targets, from 1, not ${inputs.length} and ${targets.length}`,
    );
  }
  for (let i = 0; i < inputs.length; i++) {
    if (!Number.isFinite(inputs[i]) || !Number.isFinite(targets[i])) {
      throw new InputError(`Point ${i} is (${inputs[i]}, ${targets[i]}): give finite numbers`);
    }
  }
}

export function checkOptions(options: NetworkOptions): void {
  for (const name of ['noise', 'priorPrecision', 'maxIterations', 'tolerance'] as const) {
    const value = options[name];
    if (value !== undefined && !(value > 0 && value < Infinity)) {
      throw new InputError(`${name} must be a finite number above 0, not ${value}`);
    }
  }
  const { hiddenLayers = [] } = options;
  if (!hiddenLayers.every((units) => Number.isInteger(units) && units > 0)) {
    throw new InputError(`hiddenLayers must be whole numbers from 1, not ${hiddenLayers.join(', ')}`);
  }
  const weights = countWeights(layersOf(hiddenLayers));
  if (weights > MAX_WEIGHTS) {
    throw new InputError(`hiddenLayers make ${weights} weights: use fewer units, for at most ${MAX_WEIGHTS}`);
  }
}
