import { mean } from '@bellwether/core-math';
import type { Option } from '../option.js';
import type { Paths } from '../paths.js';
import { expectation } from './basis.js';
import { mix, times } from './by-path.js';
import { pushOf } from './impact.js';
import { checkInputs, parseSettings, type RecursionOptions } from './options.js';
import { bookAtExpiry, stepAt, stepBack, type Book, type FixedPoint } from './step.js';

/** The series are laid out like `Paths.prices`: path `p` at step `t` is at `t * count + p`. */
export interface Recursion {
  /** The paper's price, −Q at the start: `hedgingCost` plus the charge for risk. */
  readonly price: number;
  /** The mean of Π at the start. */
  readonly hedgingCost: number;
  /** a, in shares per share sold. */
  readonly hedge: Float64Array;
  /** Π */
  readonly portfolio: Float64Array;
  /** R */
  readonly reward: Float64Array;
  readonly q: Float64Array;
  /** Of impact's fixed point: whether it converged at every step, and the worst step's figures. */
  readonly convergence: FixedPoint;
}

/**
 * The paper's algorithm for one contract, path by path. From Q = −payoff − η × variance at expiry, each step back
 * learns the hedge, finds the reward R = γ Π′ − Π − η × variance, and fits Q to R + γ Q′.
 */
export function runRecursion(paths: Paths, contract: Option, options: RecursionOptions = {}): Recursion {
  checkInputs(paths, contract);
  const settings = parseSettings(options);
  const push = settings.impact && pushOf(settings.impact);
  const blank = (): Float64Array => new Float64Array(paths.prices.length);
  const series = { hedge: blank(), portfolio: blank(), reward: blank(), q: blank() };
  const record = (t: number, { hedge, portfolio }: Book, reward: Float64Array, q: Float64Array): void => {
    series.hedge.set(hedge, t * paths.count);
    series.portfolio.set(portfolio, t * paths.count);
    series.reward.set(reward, t * paths.count);
    series.q.set(q, t * paths.count);
  };
  const rewardOf = (gain: Float64Array, { portfolio, value }: Book): Float64Array => {
    const surprise = mix(1, portfolio, -1, value);
    return mix(1, gain, -settings.riskAversion, times(surprise, surprise));
  };

  let book = bookAtExpiry(paths, contract, settings);
  const lastReward = rewardOf(new Float64Array(paths.count), book);
  let q = mix(-1, book.portfolio, 1, lastReward);
  let convergence = { converged: true, iterations: 0, change: 0 };
  record(paths.years.length - 1, book, lastReward, q);

  for (let t = paths.years.length - 2; t >= 0; t--) {
    const step = stepAt(paths, t, settings);
    const earlier = stepBack(step, book, settings, push);
    const reward = rewardOf(mix(step.discount, book.portfolio, -1, earlier.portfolio), earlier);
    q = expectation(step.basis, mix(1, reward, step.discount, q));
    book = earlier;
    convergence = worse(convergence, earlier);
    record(t, book, reward, q);
  }
  return { price: -mean(q), hedgingCost: mean(book.portfolio), ...series, convergence };
}

function worse(a: FixedPoint, b: FixedPoint): FixedPoint {
  return {
    converged: a.converged && b.converged,
    iterations: Math.max(a.iterations, b.iterations),
    change: Math.max(a.change, b.change),
  };
}
