import { mean } from '@bellwether/core-math';
import type { Option } from '../option.js';
import type { Paths } from '../paths.js';
import { payoff } from '../payoff.js';
import { basisAt, type Basis } from './basis.js';
import { mix, times } from './by-path.js';
import { joint, pooled } from './estimators.js';
import type { Push } from './impact.js';
import type { Settings } from './options.js';

/** What all contracts share from one time to the next. */
export interface Step {
  readonly prices: Float64Array;
  readonly basis: Basis;
  /** γ */
  readonly discount: number;
  /** γ ΔS: what a share bought with borrowed money gains, in this step's money. */
  readonly moves: Float64Array;
}

/** The seller's position on each path at one time. */
export interface Book {
  /** a */
  readonly hedge: Float64Array;
  /** Π: the money needed now to meet the payoff on this path, given the hedges to come. */
  readonly portfolio: Float64Array;
  /** The estimator's expectation of Π. */
  readonly value: Float64Array;
}

export interface FixedPoint {
  readonly converged: boolean;
  readonly iterations: number;
  /** The root mean square of the last iteration's change in the hedge. */
  readonly change: number;
}

const MAX_ITERATIONS = 50;
/** In shares per share sold. */
const TOLERANCE = 1e-4;
/** An iteration that leaves more than this share of the last change halves the stride. */
const SLOW = 0.9;
const LEAST_STRIDE = 1 / 8;
/** Heavy impact can feed on itself and settle on hedges of billions. No risk hedge is as large as this. */
const RUNAWAY = 2;

/** The paper's state S̃ = ln S − (μ − σ² / 2) t. */
export function driftFreeState(price: number, years: number, logDrift: number): number {
  return Math.log(price) - logDrift * years;
}

function pricesAt({ count, prices }: Paths, t: number): Float64Array {
  return prices.subarray(t * count, (t + 1) * count);
}

export function stepAt(paths: Paths, t: number, { rate, splines, logDrift }: Settings): Step {
  const prices = pricesAt(paths, t);
  const discount = Math.exp(-rate * (paths.years[t + 1] - paths.years[t]));
  const states = prices.map((price) => driftFreeState(price, paths.years[t], logDrift));
  return {
    prices,
    discount,
    basis: basisAt(states, splines),
    moves: mix(discount, pricesAt(paths, t + 1), -1, prices),
  };
}

/** At expiry the stock is sold, and the portfolio is the payoff. */
export function bookAtExpiry(paths: Paths, { right, strike }: Option, { estimator }: Settings): Book {
  const portfolio = pricesAt(paths, paths.years.length - 1).map((price) => payoff(right, strike, price));
  const value = estimator === 'joint' ? portfolio : new Float64Array(paths.count).fill(mean(portfolio));
  return { hedge: new Float64Array(paths.count), portfolio, value };
}

/** One step back, given what a share gains: learn the hedge, then Π = γ Π′ − a × move. */
function rebalance({ basis, discount }: Step, next: Book, moves: Float64Array, settings: Settings): Book {
  const { estimator, ridge, hedgeDrift, riskAversion } = settings;
  // Π′ carries the error of every later hedge. Its expectation does not, and gives a far steadier hedge.
  const targets = mix(discount, estimator === 'joint' ? next.value : next.portfolio);
  const regression = { basis, targets, ridge, driftWeight: hedgeDrift ? 1 / (2 * riskAversion) : 0 };
  const { hedge, value } = (estimator === 'joint' ? joint : pooled)(regression, moves);
  return { hedge, value, portfolio: mix(discount, next.portfolio, -1, times(hedge, moves)) };
}

function rootMeanSquare(values: Float64Array): number {
  return Math.sqrt(mean(times(values, values)));
}

/** What impact adds to each path's move: γ κ f(F) S. */
export function impactMoves(
  { prices, discount }: Step,
  hedge: Float64Array,
  next: Book,
  push: Push,
): Float64Array {
  const moves = new Float64Array(prices.length);
  for (let path = 0; path < moves.length; path++) {
    moves[path] = discount * push(next.hedge[path] - hedge[path], prices[path]) * prices[path];
  }
  return moves;
}

/**
 * The book one step earlier. With impact, the move depends on the trade and so on the hedge being learned:
 * iterate from the hedge that ignores impact until it stops changing, in shorter strides if it swings.
 */
export function stepBack(step: Step, next: Book, settings: Settings, push?: Push): Book & FixedPoint {
  const plain = rebalance(step, next, step.moves, settings);
  if (!push) return { ...plain, converged: true, iterations: 0, change: 0 };

  let { hedge } = plain;
  let stride = 1;
  let lastChange = Infinity;
  for (let iterations = 1; ; iterations++) {
    const moves = mix(1, step.moves, 1, impactMoves(step, hedge, next, push));
    const book = rebalance(step, next, moves, settings);
    const changes = mix(1, book.hedge, -1, hedge);
    const change = rootMeanSquare(changes);
    if (change < TOLERANCE || iterations >= MAX_ITERATIONS) {
      const ranAway = !settings.hedgeDrift && rootMeanSquare(book.hedge) > RUNAWAY;
      return { ...book, converged: change < TOLERANCE && !ranAway, iterations, change };
    }
    if (change > SLOW * lastChange) stride = Math.max(stride / 2, LEAST_STRIDE);
    hedge = mix(1, hedge, stride, changes);
    lastChange = change;
  }
}
