import { correlation, createRandom, mean, variance } from '@bellwether/core-math';
import { inverse, Matrix } from 'ml-matrix';
import { map } from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import { describe, expect, test } from 'vitest';
import { fitNetwork, learnNetwork, predict, predictMean, updateNetwork } from '../src/index.js';
import { initialWeights, jacobian, layersOf } from '../src/network.js';
import { evaluate, linearise } from '../src/objective.js';
import { curve, noisyCurve } from './noisy-curve.js';

const firstOf = ({ inputs, targets }, count) => ({
  inputs: inputs.slice(0, count),
  targets: targets.slice(0, count),
});

function barByBar(data) {
  let posterior = fitNetwork(firstOf(data, 5));
  for (let count = 6; count <= data.inputs.length; count++)
    posterior = updateNetwork(posterior, firstOf(data, count));
  return posterior;
}

describe('with no hidden layer', () => {
  const data = noisyCurve(40);
  const features = (input) => [(input - mean(data.inputs)) / Math.sqrt(variance(data.inputs)), 1];
  const design = new Matrix(data.inputs.map(features));
  const options = { hiddenLayers: [], noise: 0.4, priorPrecision: 0.7, standardiseTargets: false };

  // The closed form: S = (ΦᵀΦ / σ² + λI)⁻¹ and w = S Φᵀ y / σ².
  test.each([
    ['cold', () => fitNetwork(data, options)],
    ['warm', () => updateNetwork(fitNetwork(firstOf(data, 39), options), data)],
  ])('a %s fit is Bayesian linear regression', (_, fit) => {
    const weighted = design.transpose().div(0.4 ** 2);
    const covariance = inverse(weighted.mmul(design).add(Matrix.eye(2, 2, 0.7)));
    const weights = covariance.mmul(weighted).mmul(Matrix.columnVector(data.targets));
    for (const input of [-3e8, 0, 1e7]) {
      const row = Matrix.rowVector(features(input));
      expect(predict(fit(), input)).toEqual({
        mean: expect.closeTo(row.mmul(weights).get(0, 0), 12),
        variance: expect.closeTo(row.mmul(covariance).mmul(row.transpose()).get(0, 0) + 0.4 ** 2, 12),
      });
    }
  });
});

test('JᵀJ equals ml-matrix’s product', () => {
  const layers = layersOf([3, 2]);
  const problem = { layers, inputs: Float64Array.of(-1, 0.2, 2), targets: new Float64Array(3) };
  const position = evaluate(problem, initialWeights(layers));
  const slopes = Matrix.from1DArray(17, 3, jacobian(layers, position.weights, position.activations));
  const product = slopes.mmul(slopes.transpose()).to2DArray();
  const lower = product.flatMap((row, i) => row.fill(0, i + 1));
  expect([...linearise(problem, position).gram]).toEqual(lower.map((value) => expect.closeTo(value, 12)));
});

describe('fitNetwork', () => {
  test('finds a curve and its noise, and its bands cover new points', () => {
    const posterior = fitNetwork(noisyCurve(300));
    const { inputs, targets } = noisyCurve(2000, 2);
    const scores = inputs.map((input, i) => {
      const { mean, variance } = predict(posterior, input);
      return Math.abs(targets[i] - mean) / Math.sqrt(variance);
    });
    const means = inputs.map((input) => predictMean(posterior, input));
    expect(posterior.convergence.converged).toBe(true);
    expect(Math.abs(posterior.noise / 0.3 - 1)).toBeLessThan(0.12);
    expect(correlation(inputs.map(curve), means)).toBeGreaterThan(0.995);
    expect(mean(scores.map((score) => Number(score < 1)))).toBeCloseTo(0.683, 1);
    expect(mean(scores.map((score) => Number(score < 2)))).toBeCloseTo(0.954, 1);
  });

  test('is less sure away from its data', () => {
    const posterior = fitNetwork(noisyCurve(77));
    expect(predict(posterior, 2e9).variance).toBeGreaterThan(predict(posterior, 0).variance);
  });

  test('says when its iterations ran out', () => {
    expect(fitNetwork(noisyCurve(77), { maxIterations: 2 }).convergence).toMatchObject({
      converged: false,
      iterations: 2,
    });
  });

  test('gives the same weights in any units, cold or warm', () => {
    const data = noisyCurve(77);
    const scaled = { inputs: data.inputs.map((x) => 10 * x), targets: data.targets.map((y) => y / 10) };
    expect(fitNetwork(scaled).weights).toEqual(fitNetwork(data).weights);
    expect(barByBar(scaled).weights).toEqual(barByBar(data).weights);
  });

  test.each([
    ['one point', firstOf(noisyCurve(5), 1), { noise: 1 }],
    ['five points', noisyCurve(5), {}],
    [
      'constant inputs near 1e9, with a tiny prior',
      { ...noisyCurve(77), inputs: Array(77).fill(1e9 + 0.1) },
      { priorPrecision: 1e-18 },
    ],
  ])('has a finite, positive variance on %s', (_, data, options) => {
    const { mean, variance } = predict(updateNetwork(fitNetwork(data, options), data), 1e9);
    expect([Number.isFinite(mean), variance > 0, variance < Infinity]).toEqual([true, true, true]);
  });

  test('predicts constant targets with certainty', () => {
    const data = { ...noisyCurve(77), targets: Array(77).fill(0.1) };
    expect(predict(barByBar(data), 5)).toEqual({ mean: expect.closeTo(0.1, 14), variance: 0 });
  });

  test('names bad input', () => {
    expect(() => fitNetwork({ inputs: [1, NaN], targets: [1, 2] })).toThrow('Point 1 is (NaN, 2)');
    expect(() => fitNetwork(noisyCurve(5), { noise: 0 })).toThrow('noise must be');
    expect(() => fitNetwork(noisyCurve(5), { hiddenLayers: [500, 500] })).toThrow('fewer units');
  });
});

test('warm updates match a cold fit, even after opening bars with no signal', () => {
  const data = noisyCurve(77);
  const random = createRandom(3);
  for (let i = 0; i < 12; i++)
    [data.inputs[i], data.targets[i]] = [1e5 * random.normal(), 0.3 * random.normal()];
  expect(barByBar(data).noise / fitNetwork(data).noise).toBeCloseTo(1, 1);
});

describe('learnNetwork', () => {
  const points = { a: { input: 0, target: 1 }, b: { input: 1, target: 3 } };

  test.each([
    ['emits at each point', 'a-b|', null, 'x-y|'],
    ['completes on an empty stream', '-|', null, '-|'],
    ['passes a failure on', 'a#', null, 'x#'],
    ['stops when unsubscribed', 'a-b|', '^!', 'x'],
  ])('%s', (_, source, subscription, expected) => {
    new TestScheduler((actual, wanted) => expect(actual).toEqual(wanted)).run(
      ({ cold, expectObservable }) => {
        const centres = cold(source, points).pipe(
          learnNetwork(),
          map(({ targetScaling }) => targetScaling.centre),
        );
        expectObservable(centres, subscription).toBe(expected, { x: 1, y: 2 });
      },
    );
  });
});
