import { blackScholes, mean, variance } from '@bellwether/core-math';
import { describe, expect, test } from 'vitest';
import { impactCost, runRecursion } from '../src/index.js';
import { brownian } from '@bellwether/testing';

const call = { right: 'call', strike: 100 };

describe('published prices', () => {
  test('the pooled estimator gives Halperin’s QLBS put, 4.93 ± 0.10', () => {
    const paths = brownian({ count: 10_000, steps: 24, years: 1, vol: 0.15, drift: 0.05 });
    const options = { estimator: 'pooled', rate: 0.03, riskAversion: 0.001, ridge: 0.001 };
    expect(Math.abs(runRecursion(paths, { right: 'put', strike: 100 }, options).price - 4.93)).toBeLessThan(
      0.1,
    );
  });

  // Potters, Bouchaud and Sestovic, cond-mat/0008147. Each mean comes with a standard deviation of 0.06.
  test.each([
    [0.05, 6.55],
    [0.3, 6.52],
  ])('at drift %f the joint estimator gives the hedged call’s %f', (drift, published) => {
    const prices = Array.from({ length: 60 }, (_, seed) => {
      const paths = brownian({ count: 500, steps: 20, years: 0.25, vol: 0.3, drift, seed });
      return runRecursion(paths, call, { rate: 0.05, splines: 8 }).price;
    });
    expect(Math.abs(mean(prices) - published)).toBeLessThan(0.06);
    expect(Math.sqrt(variance(prices))).toBeLessThan(0.07);
  });

  test('at the paper’s size the joint estimator finds Black-Scholes, and the pooled one does not', () => {
    const terms = { years: 6 / 252, vol: 0.3 };
    const paths = brownian({ count: 1000, steps: 462, ...terms });
    const truth = blackScholes({ ...call, spot: 100, ...terms });
    const joint = runRecursion(paths, call);
    expect(Math.abs(joint.price / truth.price - 1)).toBeLessThan(0.015);
    expect(Math.abs(joint.hedge[0] - truth.delta)).toBeLessThan(0.02);
    expect(runRecursion(paths, call, { estimator: 'pooled' }).price / truth.price).toBeLessThan(0.85);
  });
});

describe('the recursion', () => {
  const paths = brownian({ count: 1000, steps: 10, years: 0.25, vol: 0.3, drift: 0.3 });
  const at = (series, t) => series.subarray(t * paths.count, (t + 1) * paths.count);

  test('the portfolio finances itself, and ends at the payoff', () => {
    const { hedge, portfolio } = runRecursion(paths, call, { rate: 0.05 });
    const growth = Math.exp(0.05 * 0.025);
    let worth = portfolio[0];
    for (let t = 0; t < 10; t++) {
      worth =
        growth * worth + at(hedge, t)[0] * (at(paths.prices, t + 1)[0] - growth * at(paths.prices, t)[0]);
    }
    expect(worth).toBeCloseTo(Math.max(at(paths.prices, 10)[0] - 100, 0), 9);
  });

  test('−Q is the hedging cost plus η times the variance of the portfolio at every step', () => {
    const { price, hedgingCost, portfolio } = runRecursion(paths, call, {
      estimator: 'pooled',
      riskAversion: 0.01,
    });
    const risk = paths.years.reduce(
      (sum, _, t) => sum + variance(at(portfolio, t)) * (1 - 1 / paths.count),
      0,
    );
    expect(price).toBeCloseTo(hedgingCost + 0.01 * risk, 6);
  });

  test.each(['joint', 'pooled'])('the %s hedge’s drift term is E[ΔS] / 2η Var[ΔS]', (estimator) => {
    const oneStep = { count: 2, years: Float64Array.of(0, 1), prices: Float64Array.of(100, 100, 112, 92) };
    const hedge = (hedgeDrift) =>
      runRecursion(oneStep, call, { estimator, riskAversion: 0.1, hedgeDrift }).hedge[0];
    expect(hedge(false)).toBeCloseTo(0.6, 6);
    expect(hedge(true)).toBeCloseTo(0.6 + 2 / (2 * 0.1 * 100), 6);
  });

  test('paths that never move give the payoff', () => {
    const still = { ...paths, prices: paths.prices.map(() => 103) };
    expect(runRecursion(still, call).price).toBeCloseTo(3, 6);
  });

  test('bad input names its cause', () => {
    expect(() => runRecursion({ ...paths, prices: paths.prices.with(2003, NaN) }, call)).toThrow(
      'Path 3 is NaN at step 2',
    );
    expect(() => runRecursion(paths, call, { hedgeDrift: true })).toThrow('riskAversion');
  });
});

describe('market impact', () => {
  const paths = brownian({ count: 500, steps: 39, years: 1 / 252, vol: 0.3 });
  const linear = {
    strength: 1,
    shares: 1e4,
    response: (flow) => 0.001 + 1e-10 * flow,
    flowRange: [-1e10, 1e10],
  };

  test('a strength of 0 gives exactly the plain price', () => {
    const impact = { ...linear, strength: 0 };
    expect(runRecursion(paths, call, { impact }).price).toBe(runRecursion(paths, call).price);
    expect(impactCost(paths, call, { impact })).toEqual({ cost: 0, converged: true });
  });

  test('a two-step tree matches the sums done by hand', () => {
    // Each of its four paths is repeated, so that smoothing the hedge, which weighs a tenth of a path, does not show.
    const nodes = [100, 100, 100, 100, 110, 110, 90, 90, 120, 100, 100, 80];
    const prices = Float64Array.from(nodes.flatMap((price) => Array(10_000).fill(price)));
    const tree = { count: 40_000, years: Float64Array.of(0, 1, 2), prices };
    const impact = { strength: 0.5, shares: 100, response: (flow) => 2e-6 * flow, flowRange: [-1e5, 1e5] };
    // A trade of x moves the price by 0.5 × 2e-6 × 100 x S² = 1e-4 x S². At 110 the hedge is 1, and selling it costs
    // 1.21, so the option is worth 11.21. At 90 both are 0. From a first hedge a, the moves are 10 + (1 − a) and
    // −10 − a. They differ by 21, so a = 11.21 / 21, and the price is what the down move loses.
    const hedge = 11.21 / 21;
    const result = runRecursion(tree, call, { impact });
    expect(result.hedge[0]).toBeCloseTo(hedge, 5);
    expect(result.price).toBeCloseTo(hedge * (10 + hedge), 5);
    expect(impactCost(tree, call, { impact }).cost).toBeCloseTo(hedge * (10 + hedge) - 5, 5);
  });

  test('the cost grows with the shares, as theory says', () => {
    for (const shares of [100, 1000, 10_000]) {
      // A price move of c a share traded costs c (first hedge² + Σ trade²) / 2, which is c / 2 at the money.
      const { cost, converged } = impactCost(paths, call, { impact: { ...linear, shares } });
      expect(converged).toBe(true);
      expect(cost / (1e-10 * shares * 100 ** 2)).toBeCloseTo(0.5, 1);
    }
  });

  test('the response is held flat outside its range', () => {
    const oneStep = { count: 2, years: Float64Array.of(0, 1), prices: Float64Array.of(100, 100, 110, 90) };
    const impact = { ...linear, shares: 1e9, flowRange: [-1e8, 1e8] };
    expect(impactCost(oneStep, call, { impact }).cost).toBeCloseTo(0.5 * 0.01 * 100, 5);
  });

  test.each([
    ['never settles', 1e7],
    ['runs away', 3e7],
  ])('a fixed point that %s says so, and the cost falls back on the plain hedge', (_, shares) => {
    const impact = { ...linear, shares };
    expect(runRecursion(paths, call, { impact }).convergence.converged).toBe(false);
    const { cost, converged } = impactCost(paths, call, { impact });
    expect(converged).toBe(false);
    expect(cost / (1e-10 * shares * 100 ** 2)).toBeCloseTo(0.5, 1);
  });
});
