import { createRandom } from '@bellwether/core-math';
import { describe, expect, test } from 'vitest';
import { ForwardBackward } from '../src/forward-backward.js';
import { createQuantiser, filterVhmn, sampleVhmn, scoreVhmn } from '../src/index.js';

/** A hidden Markov model is a VHMN with one observation symbol. */
const hmm = (emission) => ({
  hiddenStates: 2,
  visibleStates: 3,
  observations: 1,
  initial: Float64Array.of(0.6, 0.4),
  transition: Float64Array.of(0.7, 0.3, 0.4, 0.6),
  emission: Float64Array.from(emission),
  observation: Float64Array.of(1, 1, 1),
});
const stamp = hmm([0.1, 0.4, 0.5, 0.7, 0.2, 0.1]);

function smoothedFirstState(model, visible) {
  const pass = new ForwardBackward(model, Int32Array.from(visible));
  pass.forward();
  pass.backward();
  return [...pass.smoothed].filter((_, i) => i % 2 === 0);
}

describe('forward-backward', () => {
  test('gives the posteriors of hmmlearn’s test_categorical_hmm.py', () => {
    const smoothed = smoothedFirstState(hmm([0.1, 0.4, 0.5, 0.6, 0.3, 0.1]), [0, 1, 2]);
    // The published figures hold six digits. The fractions come from summing the eight hidden paths.
    expect(smoothed).toEqual([0.23170303, 0.62406281, 0.86397706].map((p) => expect.closeTo(p, 6)));
    expect(smoothed).toEqual([7788, 20976, 29040].map((share) => expect.closeTo(share / 33612, 14)));
  });

  test('gives the likelihood and posteriors of Stamp’s tutorial example', () => {
    const visible = [0, 1, 0, 2];
    expect(Math.exp(scoreVhmn(stamp, { visible, observed: [0, 0, 0, 0] }))).toBeCloseTo(0.0096296, 9);
    expect(smoothedFirstState(stamp, visible)).toEqual(
      [0.18817, 0.519432, 0.228878, 0.803979].map((p) => expect.closeTo(p, 5)),
    );
  });

  test('filtering uses no later step', () => {
    const filtered = filterVhmn(stamp, [0, 1, 0, 2]);
    expect(filtered[0]).toBeCloseTo(0.06 / 0.34, 12);
    expect(filtered.subarray(0, 4)).toEqual(filterVhmn(stamp, [0, 1]));
  });

  test('filtering goes on past a visible state that the model rules out', () => {
    const model = hmm([0.2, 0.8, 0, 0.7, 0.3, 0]);
    const [a, b, c, d, e, f] = filterVhmn(model, [0, 2, 1]);
    expect(c).toBeCloseTo(0.7 * a + 0.4 * b, 12);
    expect([c + d, e + f]).toEqual([expect.closeTo(1, 12), expect.closeTo(1, 12)]);
    expect(scoreVhmn(model, { visible: [0, 2], observed: [0, 0] })).toBe(-Infinity);
  });

  test('a long sequence does not underflow', () => {
    expect(scoreVhmn(stamp, sampleVhmn(stamp, 5000, createRandom(1))) / 5000).toBeGreaterThan(-Math.log(3));
  });
});

describe('the quantiser', () => {
  test('keeps the maximum, and anything outside the range, in the end bins', () => {
    const { bin, centre } = createQuantiser([10, 40], 3);
    expect([-5, 10, 19.9, 20, 40, 99].map(bin)).toEqual([0, 0, 0, 1, 2, 2]);
    expect([0, 1, 2].map(centre)).toEqual([15, 25, 35]);
  });

  test('allows a range of zero', () => {
    const { bin, centre } = createQuantiser([7, 7], 30);
    expect([bin(7), bin(8), centre(0)]).toEqual([0, 0, 7]);
  });

  test('bins prices that sit on an edge alike at any scale', () => {
    const prices = Array.from({ length: 31 }, (_, cents) => 50.01 + cents / 100);
    const bins = (values) => values.map(createQuantiser(values, 30).bin);
    expect(bins(prices.map((price) => 10 * price))).toEqual(bins(prices));
  });
});
