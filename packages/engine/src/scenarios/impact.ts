import { predictMean } from '@bellwether/bdnn';
import { type ImpactCost, type Option, impactCost } from '@bellwether/rl-pricer';
import type { Fit, Model } from '../episodes/model.js';
import type { Scenarios } from './scenarios.js';

/** Impact is not linear in the payoff, so each contract needs its own recursion. A difference needs few paths. */
const IMPACT_PATHS = 500;

/** What our own hedging adds to an option's price, by the network of the last closed session. Each is found once. */
export function impactCosts({ settings }: Model, fit: Fit, sample: Scenarios['sample']): Scenarios['impact'] {
  const costs = new Map<string, ImpactCost>();

  function find(expiry: number, option: Option): ImpactCost {
    const { network, decisions } = fit.past.episodes[fit.past.episodes.length - 1];
    const impact = {
      strength: settings.impact,
      shares: settings.shares,
      response: (flow: number) => Math.expm1(predictMean(network, flow)),
      flowRange: [Math.min(...decisions), Math.max(...decisions)] as const,
    };
    return impactCost(sample(IMPACT_PATHS, expiry), option, { impact, rate: settings.rate });
  }

  return (expiry, option) => {
    const name = `${expiry} ${option.strike} ${option.right}`;
    const cost = costs.get(name) ?? find(expiry, option);
    costs.set(name, cost);
    return cost;
  };
}
