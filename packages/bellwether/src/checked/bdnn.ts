import * as bare from '@bellwether/bdnn';
import { guarded, is } from '@bellwether/core-math';
import { anyNumber, numbers } from './numbers.js';
import { checkUnchanged } from './unchanged.js';

// The fit checks their ranges.
const amount = is.optional(anyNumber);
const options = is.optional(
  is.options<bare.NetworkOptions>({
    trainer: is.optional(is.having('begin', 'a trainer from loadTrainer')),
    maxIterations: amount,
    tolerance: amount,
    hiddenLayers: is.optional(numbers),
    noise: amount,
    priorPrecision: amount,
    standardiseTargets: is.optional(is.boolean),
  }),
);
const data = is.shape<bare.TrainingData>({ inputs: numbers, targets: numbers });
const posterior = is.having('weights', 'a fit from fitNetwork');

function updateAsFitted(...[previous, points, given]: Parameters<typeof bare.updateNetwork>): bare.Posterior {
  const { noise, priorPrecision, standardiseTargets = true } = previous.settings;
  const hiddenLayers = previous.layers.slice(0, -1).map(({ units }) => units);
  checkUnchanged(given, { noise, priorPrecision, standardiseTargets, hiddenLayers });
  return bare.updateNetwork(previous, points, given);
}

export const fitNetwork: typeof bare.fitNetwork = guarded(bare.fitNetwork, { data, options });
export const updateNetwork: typeof bare.updateNetwork = guarded(updateAsFitted, {
  previous: posterior,
  data,
  options,
});
export const learnNetwork: typeof bare.learnNetwork = guarded(bare.learnNetwork, { options });
export const predict: typeof bare.predict = guarded(bare.predict, { posterior, input: is.finite });
export const predictMean: typeof bare.predictMean = guarded(bare.predictMean, {
  posterior,
  input: is.finite,
});
