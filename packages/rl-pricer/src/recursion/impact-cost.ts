import { mean } from '@bellwether/core-math';
import type { Option } from '../option.js';
import type { Paths } from '../paths.js';
import { times } from './by-path.js';
import { pushOf, type MarketImpact } from './impact.js';
import { checkInputs, parseSettings } from './options.js';
import { bookAtExpiry, impactMoves, stepAt, stepBack } from './step.js';

export interface ImpactCost {
  /** Per share: the cost of hedging with impact, less that without it, on the same paths. */
  readonly cost: number;
  /** False if the fixed point failed at any step. `cost` is then only what impact costs a hedge that ignores it. */
  readonly converged: boolean;
}

/** Few, because noise in a learned hedge is trading, and impact charges for it. */
const SPLINES = 8;

/** What market impact adds to one contract's price. It skips the reward and Q, and keeps no series. */
export function impactCost(
  paths: Paths,
  contract: Option,
  options: { readonly impact: MarketImpact; readonly rate?: number },
): ImpactCost {
  checkInputs(paths, contract);
  const settings = parseSettings({ ...options, splines: SPLINES });
  const push = pushOf(options.impact);
  let plain = bookAtExpiry(paths, contract, settings);
  let pushed = { ...plain, converged: true };
  let firstOrder = 0;
  for (let t = paths.years.length - 2; t >= 0; t--) {
    const step = stepAt(paths, t, settings);
    const earlier = stepBack(step, plain, settings);
    firstOrder =
      step.discount * firstOrder - mean(times(earlier.hedge, impactMoves(step, earlier.hedge, plain, push)));
    plain = earlier;
    if (pushed.converged) pushed = stepBack(step, pushed, settings, push);
  }
  const { converged } = pushed;
  return { cost: converged ? mean(pushed.portfolio) - mean(plain.portfolio) : firstOrder, converged };
}
