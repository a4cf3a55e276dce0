import { mean } from '@bellwether/core-math';
import { combine, gram, JITTER, moments, solveRidge, type Basis } from './basis.js';
import { mix, times } from './by-path.js';

export interface Regression {
  readonly basis: Basis;
  /** What the hedge must replicate: the next step's worth, discounted to this one. */
  readonly targets: Float64Array;
  /** The paper's ς. */
  readonly ridge: number;
  /** 1 / 2η, or 0 for a pure risk hedge. */
  readonly driftWeight: number;
}

export interface Estimate {
  readonly hedge: Float64Array;
  /** The part of the target that the estimator takes as known at this step. The rest is risk. */
  readonly value: Float64Array;
}

/** The ridge is never less than this share of Σ move², so that a ridge of 0 is safe at any level of prices. */
const LEAST_RIDGE = 1e-9;

/**
 * The joint estimator penalises the gap between neighbouring hedge coefficients with the weight of this many paths.
 * Without it, a spline with two or three paths under it can take any hedge, which a drift then turns into money.
 */
const STIFFNESS = 0.1;

function hedgePenalty(ridge: number, squares: Float64Array): number {
  return Math.max(ridge, LEAST_RIDGE * mean(squares) * squares.length) || 1;
}

/**
 * Value and hedge together: least squares of the target on [ψ, ψ × move], which centres given the state.
 * This is Potters, Bouchaud and Sestovic's hedged Monte Carlo (cond-mat/0008147).
 */
export function joint({ basis, targets, ridge, driftWeight }: Regression, moves: Float64Array): Estimate {
  const squares = times(moves, moves);
  const blocks = [basis.overlaps, gram(basis, moves), gram(basis, squares)];
  // A move that every path shares cannot be told from a constant, so the constant is kept out of the regression.
  const level = mean(targets);
  const rest = centred(targets);
  const sides = [moments(basis, rest), hedgeSide(basis, rest, moves, moves, driftWeight)];

  // Unknowns alternate between value and hedge, which keeps the matrix banded.
  const size = 2 * basis.size;
  const matrix = new Float64Array(size * size);
  const right = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    right[row] = sides[row % 2][row >> 1];
    for (let column = 0; column <= row; column++) {
      matrix[row * size + column] = blocks[(row % 2) + (column % 2)][(row >> 1) * basis.size + (column >> 1)];
    }
  }
  const stiffness = STIFFNESS * mean(squares);
  for (let row = 3; row < size; row += 2) {
    matrix[row * size + row] += stiffness;
    matrix[row * size + row - 2] -= stiffness;
    matrix[(row - 2) * (size + 1)] += stiffness;
  }
  const penalties = [JITTER * moves.length, hedgePenalty(ridge, squares)];
  const solved = solveRidge(matrix, right, (row) => penalties[row % 2]);
  for (let row = 0; row < size; row += 2) solved[row] += level;
  const [value, hedge] = [0, 1].map((part) =>
    combine(
      basis,
      solved.filter((_, row) => row % 2 === part),
    ),
  );
  return { value, hedge };
}

/**
 * The paper's w = E⁻¹D as printed, after Halperin's QLBS. It centres on the mean over all paths, so over many
 * short steps the spread between paths drowns the one-step signal.
 */
export function pooled({ basis, targets, ridge, driftWeight }: Regression, moves: Float64Array): Estimate {
  const centredMoves = centred(moves);
  const squares = times(centredMoves, centredMoves);
  const right = hedgeSide(basis, centred(targets), centredMoves, moves, driftWeight);
  const penalty = hedgePenalty(ridge, squares);
  const hedge = combine(
    basis,
    solveRidge(gram(basis, squares), right, () => penalty),
  );
  return { hedge, value: new Float64Array(moves.length).fill(mean(targets) - mean(times(hedge, moves))) };
}

/** The paper's D: Σ ψ (target × centred move + move / 2η). */
function hedgeSide(
  basis: Basis,
  targets: Float64Array,
  centredMoves: Float64Array,
  moves: Float64Array,
  driftWeight: number,
): Float64Array {
  const products = times(targets, centredMoves);
  return moments(basis, driftWeight > 0 ? mix(1, products, driftWeight, moves) : products);
}

function centred(values: Float64Array): Float64Array {
  const centre = mean(values);
  const rest = new Float64Array(values.length);
  for (let path = 0; path < rest.length; path++) rest[path] = values[path] - centre;
  return rest;
}
