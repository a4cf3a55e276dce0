import { createSplineBasis } from '@bellwether/core-math';
import { equalSteps, lognormalPaths } from '@bellwether/testing';
import { Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { firstCrossSection, learnSegment } from '../src/chain/segment.js';
import { learnExpiries } from '../src/index.js';

// The kernel's method for one option, written plainly: dense matrices, double precision, no shared basis payoffs.

const dot = (a, b) => a.reduce((sum, value, index) => sum + value * b[index], 0);
const leastSquares = (rows, targets) => solve(new Matrix(rows), Matrix.columnVector(targets)).to1DArray();

function stepBasis(record) {
  const knots = Array.from(record.subarray(0, 14));
  const basis = createSplineBasis(knots);
  const sites = knots.slice(1).flatMap((right, interval) => {
    const shares = interval === 0 || interval === 12 ? [1 / 8, 3 / 8, 5 / 8, 7 / 8] : [1 / 4, 3 / 4];
    return shares.map((share) => knots[interval] + share * (right - knots[interval]));
  });
  const splines = (price) => {
    const row = new Float64Array(16);
    const four = new Float64Array(4);
    const first = basis.evaluate(price, four);
    row.set(four, first);
    return Array.from(row);
  };
  return { knots, sites, splines, spread: record[14], move: record[15] };
}

function pseudoPaths(here, next) {
  return here.sites.flatMap((site) => {
    const size = Math.min(
      site * Math.max(next.move, 0.02 * here.spread),
      site - next.knots[0],
      next.knots[13] - site,
    );
    return [
      [site, site - size],
      [site, site + size],
    ];
  });
}

function plainHedge(rows, bases, payoff) {
  const last = bases.at(-1);
  const points = [...rows.at(-1), ...last.sites];
  let values = leastSquares(points.map(last.splines), points.map(payoff));
  const costs = rows.at(-1).map(payoff);
  const middle = costs.length >> 1;
  let firstHedge;

  for (let step = rows.length - 2; step >= 0; step--) {
    const here = bases[step];
    const next = bases[step + 1];
    const moves = rows[step].map((price, path) => [price, rows[step + 1][path]]);
    const halves = [moves.slice(0, middle), moves.slice(middle)].map((half) => {
      const sample = [...half, ...pseudoPaths(here, next)];
      const design = sample.map(([from, to]) => [
        ...here.splines(from),
        ...here.splines(from).map((spline) => spline * (to - from)),
      ]);
      return leastSquares(
        design,
        sample.map(([, to]) => dot(values, next.splines(to))),
      );
    });
    for (const [path, [from, to]] of moves.entries()) {
      costs[path] -= dot(halves[path < middle ? 1 : 0].slice(16), here.splines(from)) * (to - from);
    }
    values = values.map((_, spline) => (halves[0][spline] + halves[1][spline]) / 2);
    firstHedge = (halves[0][16] + halves[1][16]) / 2;
  }
  const price = costs.reduce((sum, cost) => sum + cost) / costs.length;
  const risk = Math.sqrt(costs.reduce((sum, cost) => sum + (cost - price) ** 2, 0) / (costs.length - 1));
  return { price, risk, firstHedge };
}

test.each([0.98, 1.01, 1.06])(
  'the kernel, over two segments, agrees with the plain method at strike %s',
  (strike) => {
    const count = 803;
    const steps = 8;
    const paths = lognormalPaths({ count, years: equalSteps(steps, 0.05), vol: 0.3, drift: 0.2 });
    const relative = Float32Array.from(paths.prices, (price) => price / 100);
    const rows = Array.from(paths.years, (_, step) =>
      Array.from(relative.subarray(step * count, (step + 1) * count)),
    );
    const segment = { years: paths.years.subarray(1), write: (into) => into.set(relative.subarray(count)) };
    const { bases } = learnSegment(firstCrossSection(count), segment, false).policy;

    const plain = plainHedge(
      rows,
      rows.map((_, step) => stepBasis(bases.subarray(16 * step))),
      (price) => Math.max(price - strike, 0),
    );
    const [tuned] = learnExpiries(paths, { expirySteps: [3, steps] })[1].price([
      { right: 'call', strike: 100 * strike },
    ]);
    expect(Math.abs(tuned.price / (100 * plain.price) - 1)).toBeLessThan(2e-4);
    expect(Math.abs(tuned.hedgeRisk / (100 * plain.risk) - 1)).toBeLessThan(1e-4);
    expect(Math.abs(tuned.delta - plain.firstHedge)).toBeLessThan(1e-4);
  },
);
