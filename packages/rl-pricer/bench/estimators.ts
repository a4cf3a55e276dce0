// The paper's recursion where the answer is known. Run, after a build: npx tsx packages/rl-pricer/bench/estimators.ts
import { mean, variance } from '@bellwether/core-math';
import { runRecursion } from '../src/index.js';
import { brownian } from '@bellwether/testing';

const call = { right: 'call', strike: 100 } as const;
const put = { right: 'put', strike: 100 } as const;

function report(name: string, seeds: number, measure: (seed: number) => number): void {
  const values = Array.from({ length: seeds }, (_, seed) => measure(seed + 1));
  console.log(
    `${name}: ${mean(values).toFixed(3)}, s.d. ${Math.sqrt(variance(values)).toFixed(3)} over ${seeds} seeds`,
  );
}

for (const steps of [24, 96]) {
  report(`Halperin's put, pooled, ${steps} steps`, 5, (seed) => {
    const paths = brownian({ count: 10_000, steps, years: 1, vol: 0.15, drift: 0.05, seed });
    return runRecursion(paths, put, { estimator: 'pooled', rate: 0.03, riskAversion: 0.001, ridge: 0.001 })
      .price;
  });
}

for (const drift of [0.05, 0.3]) {
  report(`Hedged call, joint, drift ${drift}`, 100, (seed) => {
    const paths = brownian({ count: 500, steps: 20, years: 0.25, vol: 0.3, drift, seed });
    return runRecursion(paths, call, { rate: 0.05, splines: 8 }).price;
  });
}

for (const estimator of ['joint', 'pooled'] as const) {
  report(`Call at the paper's size, ${estimator}`, 5, (seed) => {
    const paths = brownian({ count: 1000, steps: 462, years: 6 / 252, vol: 0.3, seed });
    return runRecursion(paths, call, { estimator }).price;
  });
}
