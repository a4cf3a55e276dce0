import { beforeAll, describe, expect, test } from 'vitest';
import { fitNetwork, loadTrainer, predict, predictMean, updateNetwork } from '../src/index.js';
import { activate, initialWeights, jacobian, layersOf } from '../src/network.js';
import { chooseBackend, wasm } from '../src/trainers/tensorflow-backend.js';
import { tensorOutputs } from '../src/trainers/tensorflow.js';
import { tf } from '../src/trainers/tensorflow.vendored.js';
import { noisyCurve } from './noisy-curve.js';

let trainer;
beforeAll(async () => {
  trainer = await loadTrainer('tensorflow');
});

test.each([[[]], [[4, 4]], [[3, 5, 2]]])(
  'the Jacobian of layers %j equals TensorFlow’s gradient',
  (hiddenLayers) => {
    const layers = layersOf(hiddenLayers);
    const weights = initialWeights(layers);
    const inputs = Float64Array.of(-1.3, 0.4, 2);
    const ours = jacobian(layers, weights, activate(layers, weights, inputs));
    inputs.forEach((input, point) => {
      const gradient = tf.grad((theta) => tensorOutputs(tf, layers, theta, tf.tensor2d([[input]])));
      const theirs = tf.tidy(() => gradient(tf.tensor1d([...weights])).arraySync());
      expect([...ours].filter((_, i) => i % 3 === point)).toEqual(
        theirs.map((slope) => expect.closeTo(slope, 5)),
      );
    });
  },
);

test('Adam finds the fit that Gauss-Newton finds, and leaks no tensors', { tags: 'slow' }, () => {
  const data = noisyCurve(77);
  const tensors = tf.memory().numTensors;
  const theirs = updateNetwork(fitNetwork(data, { trainer }), data, { trainer });
  expect(tf.memory().numTensors).toBe(tensors);

  const ours = fitNetwork(data);
  for (const input of data.inputs) {
    const { mean, variance } = predict(ours, input);
    expect(Math.abs(predictMean(theirs, input) - mean)).toBeLessThan(Math.sqrt(variance) / 4);
  }
});

test('an unknown trainer is refused', async () => {
  await expect(loadTrainer('toString')).rejects.toThrow('gauss-newton or tensorflow');
});

// Stand-ins take the native backend's place: these tests check the choice, not libtensorflow.
describe('the choice of backend', () => {
  const missing = { backend: 'native', load: () => Promise.reject(new Error('not installed')) };
  const working = { ...wasm, backend: 'native' };
  const withNoKernels = {
    backend: 'native',
    async load() {
      tf.registerBackend('hollow', () => new tf.KernelBackend(), 0);
      return { tf, name: 'hollow' };
    },
  };

  test.each([
    ['native when it passes the probe', working, 'native'],
    ['wasm when native is missing', missing, 'wasm'],
    ['wasm when native loads but throws at its first operation', withNoKernels, 'wasm'],
  ])('is %s', async (_, native, expected) => {
    expect((await chooseBackend([native, wasm])).backend).toBe(expected);
    expect(fitNetwork(noisyCurve(9), { trainer, maxIterations: 1 }).noise).toBeGreaterThan(0);
  });

  test('says why when none works', async () => {
    await expect(chooseBackend([missing])).rejects.toThrow('native: not installed');
  });
});
