import { createRandom } from '@bellwether/core-math';
import fc from 'fast-check';
import { TestScheduler } from 'rxjs/testing';
import { map } from 'rxjs';
import { describe, expect, test } from 'vitest';
import {
  createQuantiser,
  filterVhmn,
  fitVhmn,
  learnVhmn,
  sampleVhmn,
  scoreVhmn,
  updateVhmn,
} from '../src/index.js';

const sizes = { hiddenStates: 2, visibleStates: 3, observations: 2 };
const truth = {
  ...sizes,
  initial: Float64Array.of(0.5, 0.5),
  transition: Float64Array.of(0.95, 0.05, 0.1, 0.9),
  emission: Float64Array.of(0.8, 0.15, 0.05, 0.05, 0.25, 0.7),
  observation: Float64Array.of(0.9, 0.1, 0.5, 0.5, 0.2, 0.8),
};
const finalScore = (fit) => fit.convergence.logLikelihoods.at(-1);

function expectSound(fit, sequences) {
  const { model, convergence } = fit;
  const { hiddenStates, visibleStates, observations } = model;
  const widths = {
    initial: hiddenStates,
    transition: hiddenStates,
    emission: visibleStates,
    observation: observations,
  };
  const rowErrors = Object.entries(widths).flatMap(([name, width]) =>
    Array.from({ length: model[name].length / width }, (_, row) =>
      Math.abs(model[name].subarray(row * width, (row + 1) * width).reduce((a, b) => a + b) - 1),
    ),
  );
  expect(Math.max(...rowErrors)).toBeLessThan(1e-12);
  const gains = convergence.logLikelihoods.slice(1).map((score, i) => score - convergence.logLikelihoods[i]);
  expect(Math.min(...gains)).toBeGreaterThan(-1e-10);
  expect(finalScore(fit)).toBeCloseTo(scoreVhmn(model, sequences), 10);
  expect(fit.filtered).toEqual(filterVhmn(model, sequences.visible));
}

describe('fitVhmn', () => {
  test('on any sequences, rows sum to 1 and the likelihood never falls, cold or warm', () => {
    const steps = fc.array(fc.tuple(fc.nat(29), fc.nat(29)), { minLength: 1, maxLength: 80, size: 'max' });
    fc.assert(
      fc.property(steps, steps, fc.integer({ min: 1, max: 3 }), (first, second, hiddenStates) => {
        const [a, b] = [first, second].map((s) => ({
          visible: s.map(([k]) => k),
          observed: s.map(([, l]) => l),
        }));
        const fit = fitVhmn(a, { hiddenStates, starts: 1 });
        expectSound(fit, a);
        expectSound(updateVhmn(fit, b), b);
      }),
      { seed: 1 },
    );
  });

  test('recovers the model that drew the sequences', () => {
    const sequences = sampleVhmn(truth, 4000, createRandom(1));
    const fit = fitVhmn(sequences, { ...sizes, starts: 4, maxIterations: 300 });
    const { transition, observation } = fit.model;
    expect(fit.convergence.converged).toBe(true);
    expect(finalScore(fit)).toBeGreaterThan(scoreVhmn(truth, sequences));
    expect([transition[0], transition[3]].sort()).toEqual([expect.closeTo(0.9, 1), expect.closeTo(0.95, 1)]);
    expect([...observation]).toEqual([...truth.observation].map((p) => expect.closeTo(p, 1)));
  });

  test('does not call the saddle by its start convergence, nor running out of iterations', () => {
    const sequences = sampleVhmn(truth, 300, createRandom(1));
    const { convergence } = fitVhmn(sequences, { ...sizes, concentration: 1e9, maxIterations: 20 });
    expect(convergence.logLikelihoods[20] - convergence.logLikelihoods[1]).toBeLessThan(1e-4);
    expect(convergence).toMatchObject({ converged: false, iterations: 20 });
  });

  test('fits 77 identical bars', () => {
    const sequences = { visible: new Int32Array(77), observed: new Int32Array(77) };
    const fit = fitVhmn(sequences);
    expectSound(fit, sequences);
    expect(fit.convergence.converged).toBe(true);
    expect(sampleVhmn(fit.model, 77, createRandom(1))).toMatchObject(sequences);
  });

  test('names the step that is out of range', () => {
    expect(() => fitVhmn({ visible: [0, 30], observed: [0, 0] })).toThrow('visible[1] is 30');
    expect(() => fitVhmn({ visible: [0], observed: [0.5] })).toThrow('observed[0] is 0.5');
    expect(() => fitVhmn({ visible: [0], observed: [] })).toThrow('not 1 and 0');
  });
});

test('bar-by-bar updates, quantised anew each time, are as likely as cold fits', () => {
  const random = createRandom(1);
  let shortfall = 0;
  for (let day = 0; day < 10; day++) {
    let price = 100;
    const prices = Array.from({ length: 77 }, () => (price += random.normal()));
    const upTo = (count) => {
      const seen = prices.slice(0, count);
      return { visible: seen.map(createQuantiser(seen, 30).bin), observed: new Int32Array(count) };
    };
    let fit = fitVhmn(upTo(5));
    for (let count = 6; count <= 77; count++) fit = updateVhmn(fit, upTo(count));
    shortfall += (finalScore(fitVhmn(upTo(77))) - finalScore(fit)) / 10;
  }
  // Hidden states are worth about 40 here.
  expect(shortfall).toBeLessThan(2);
});

describe('learnVhmn', () => {
  const steps = { a: { visible: 0, observed: 1 }, b: { visible: 2, observed: 0 } };

  test.each([
    ['emits from the second step', 'a-b-a|', '', '--x-y|'],
    ['completes on an empty stream', '--|', '', '--|'],
    ['passes a failure on', 'a-b#', '', '--x#'],
    ['stops when unsubscribed', 'a-b-a|', '^--!', '--x'],
  ])('%s', (_, source, subscription, expected) => {
    new TestScheduler((actual, wanted) => expect(actual).toEqual(wanted)).run(
      ({ cold, expectObservable }) => {
        const lengths = cold(source, steps).pipe(
          learnVhmn(sizes),
          map((fit) => fit.filtered.length / 2),
        );
        expectObservable(lengths, subscription || null).toBe(expected, { x: 2, y: 3 });
      },
    );
  });
});
