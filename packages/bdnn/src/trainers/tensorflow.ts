import type { Scalar, Tensor } from '@tensorflow/tfjs-core';
import type { Layer } from '../network.js';
import { evaluate, loss, type Problem } from '../objective.js';
import { type Backend, chooseBackend, native, type TensorFlow, wasm } from './tensorflow-backend.js';
import type { Descent, Trainer } from './trainer.js';

const FIRST_LEARNING_RATE = 0.05;
const STEPS_PER_ITERATION = 20;

let chosenBackend: Promise<Backend> | undefined;

export async function loadTensorFlowTrainer(): Promise<Trainer> {
  chosenBackend ??= chooseBackend([native, wasm]);
  const { backend, tf } = await chosenBackend;
  return { name: 'tensorflow', backend, begin: (problem) => beginAdam(tf, problem) };
}

/** The network of `activate`, on tensors: a row of inputs gives a row of outputs. */
export function tensorOutputs(
  tf: TensorFlow,
  layers: readonly Layer[],
  weights: Tensor,
  inputs: Tensor,
): Tensor {
  const ones = tf.onesLike(inputs);
  return layers.reduce((below, layer, depth) => {
    const shape = [layer.units, layer.inputs + 1];
    const block = tf.reshape(tf.slice(weights, layer.offset, shape[0] * shape[1]), shape);
    const sums = tf.matMul(block, tf.concat([below, ones]));
    return depth < layers.length - 1 ? tf.tanh(sums) : sums;
  }, inputs);
}

/** Full-batch Adam. A run of steps that ends with a higher loss is undone, and the learning rate is cut. */
function beginAdam(tf: TensorFlow, problem: Problem): Descent {
  const inputs = tf.tensor2d(Float32Array.from(problem.inputs), [1, problem.inputs.length]);
  const targets = tf.tensor2d(Float32Array.from(problem.targets), [1, problem.targets.length]);
  let learningRate = FIRST_LEARNING_RATE;
  let optimiser = tf.train.adam(learningRate);

  return {
    step(from, precisions) {
      // Adam keeps its moments by variable name, so they carry over from one run of steps to the next.
      const weights = tf.tidy(() =>
        tf.variable(tf.tensor1d(Float32Array.from(from.weights)), true, 'bdnn-weights'),
      );
      const scaledLoss = (): Scalar => {
        const misfit = tf.sum(tf.square(tf.sub(tensorOutputs(tf, problem.layers, weights, inputs), targets)));
        return tf.add(misfit, tf.mul(tf.sum(tf.square(weights)), precisions.prior / precisions.noise));
      };
      try {
        for (let step = 0; step < STEPS_PER_ITERATION; step++)
          optimiser.minimize(scaledLoss, false, [weights]);
        const to = evaluate(problem, Float64Array.from(weights.dataSync()));
        if (loss(to, precisions) < loss(from, precisions)) return to;
      } finally {
        weights.dispose();
      }
      optimiser.dispose();
      learningRate /= 3;
      optimiser = tf.train.adam(learningRate);
      return from;
    },
    end() {
      optimiser.dispose();
      tf.dispose([inputs, targets]);
    },
  };
}
