import { predictMean } from '@bellwether/bdnn';
import { type Option, impactCost } from '@bellwether/rl-pricer';
import type { Fit, Model } from '../model.js';
import type { Scenarios } from '../scenarios/scenarios.js';
import type { Quote } from './chain.js';

/** Impact is not linear in the payoff, so each contract needs its own recursion. A difference needs few paths. */
const IMPACT_PATHS = 500;

/** What our own hedging adds to each option's price, by the network of the last closed session. */
export function impactOn(
  { settings }: Model,
  fit: Fit,
  scenarios: Scenarios,
  expiry: number,
): (option: Option) => Quote['impact'] {
  if (settings.impact === 0) return () => undefined;
  const { network, decisions } = fit.past.episodes[fit.past.episodes.length - 1];
  const paths = scenarios.sample(IMPACT_PATHS, expiry);
  const impact = {
    strength: settings.impact,
    shares: settings.shares,
    response: (flow: number) => Math.expm1(predictMean(network, flow)),
    flowRange: [Math.min(...decisions), Math.max(...decisions)] as const,
  };
  return (option) => impactCost(paths, option, { impact, rate: settings.rate });
}
