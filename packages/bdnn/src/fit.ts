import { extend } from '@bellwether/core-math';
import { findMode, type Start } from './find-mode.js';
import { initialWeights, layersOf, type Layer } from './network.js';
import { dot } from './objective.js';
import {
  checkData,
  checkOptions,
  type NetworkOptions,
  type TrainingData,
  type TrainingOptions,
} from './options.js';
import type { Posterior } from './posterior.js';
import { scalingOf, standardise, type Scaling } from './scaling.js';
import { gaussNewton } from './trainers/gauss-newton.js';

const COLD_ITERATIONS = 100;
const WARM_ITERATIONS = 6;

/** Weights of 0 are a local minimum of a deep network. Under this squared length they will not climb out again. */
const COLLAPSED = 0.5;

/** The prior shrinks idle units to 0, where they have no gradient. This share of the cold start revives them. */
const REVIVAL = 0.05;

/**
 * The descent through hidden layers can be chaotic: the rounding in a change of units has moved fits by a fifth of
 * the targets' spread. Standardised data are therefore rounded to this grain, which makes such fits identical.
 */
const GRAIN = 2 ** -20;

/** Fits a network to its posterior mode, in up to 100 iterations by default. The same data give the same fit. */
export function fitNetwork(data: TrainingData, options: NetworkOptions = {}): Posterior {
  checkOptions(options);
  const {
    hiddenLayers = [4, 4],
    noise,
    priorPrecision,
    standardiseTargets,
    maxIterations = COLD_ITERATIONS,
  } = options;
  const layers = layersOf(hiddenLayers);
  const settings = { noise, priorPrecision, standardiseTargets };
  return train(data, { layers, settings }, coldStart(layers), { ...options, maxIterations });
}

/** Refits from an earlier fit, with its shape and settings, in up to 6 iterations by default. Pass all the data. */
export function updateNetwork(
  previous: Posterior,
  data: TrainingData,
  options: TrainingOptions = {},
): Posterior {
  checkOptions(options);
  const maxIterations = options.maxIterations ?? WARM_ITERATIONS;
  return train(data, previous, warmStart(previous), { ...options, maxIterations });
}

function warmStart({ layers, weights, noise, priorPrecision, targetScaling }: Posterior): Start {
  const cold = coldStart(layers);
  if (noise === 0 || dot(weights, weights) < COLLAPSED) return cold;
  return {
    weights: weights.map((weight, i) => weight + REVIVAL * cold.weights[i]),
    // Single precision drops the rounding that the targets' units leave in this ratio.
    precisions: { noise: Math.fround((targetScaling.spread / noise) ** 2), prior: priorPrecision },
  };
}

/** It trusts the data and doubts the prior, so that the network finds the signal before it is shrunk. */
function coldStart(layers: readonly Layer[]): Start {
  return { weights: initialWeights(layers), precisions: { noise: 4, prior: 0.5 } };
}

function train(
  data: TrainingData,
  { layers, settings }: Pick<Posterior, 'layers' | 'settings'>,
  start: Start,
  { trainer = gaussNewton, tolerance = 0.02, maxIterations }: TrainingOptions & { maxIterations: number },
): Posterior {
  checkData(data);
  const inputScaling = scalingOf(data.inputs);
  const targetScaling = targetScalingOf(data.targets, settings);
  const steady = (value: number): number => (layers.length > 1 ? Math.round(value / GRAIN) * GRAIN : value);
  const problem = {
    layers,
    inputs: new Float64Array(data.inputs).map((input) => steady(standardise(inputScaling, input))),
    targets: new Float64Array(data.targets).map((target) => steady(standardise(targetScaling, target))),
  };
  const fixed = {
    noise: settings.noise === undefined ? undefined : (targetScaling.spread / settings.noise) ** 2,
    prior: settings.priorPrecision,
  };
  const { precisions, ...mode } = findMode(problem, start, fixed, { trainer, tolerance, maxIterations });
  return extend(mode, {
    noise: settings.noise ?? targetScaling.spread / Math.sqrt(precisions.noise),
    priorPrecision: precisions.prior,
    settings,
    layers,
    inputScaling,
    targetScaling,
  });
}

function targetScalingOf(targets: ArrayLike<number>, settings: Posterior['settings']): Scaling {
  if (settings.standardiseTargets === false) return { centre: 0, spread: 1 };
  const { centre, spread } = scalingOf(targets);
  return { centre, spread: spread > 0 ? spread : (settings.noise ?? 0) };
}
