import { predictMean } from '@bellwether/bdnn';
import { type LearnedOption, impactCost } from '@bellwether/rl-pricer';
import type { Fit, Model } from '../model.js';
import type { Scenarios } from '../scenarios/scenarios.js';
import type { Quote } from './chain.js';

/** Impact is not linear in the payoff, so each contract needs its own recursion. A difference needs few paths. */
const IMPACT_PATHS = 500;

const GAIN =
  'By the learned response, our own trades would move the price in our favour. No such gain is counted, so the impact is 0.';

/** What our own hedging adds to each option's price, by the network of the last closed session. */
export function impactOn(
  { settings }: Model,
  fit: Fit,
  scenarios: Scenarios,
  expiry: number,
): (option: LearnedOption) => Pick<Quote, 'impact' | 'warning'> {
  if (settings.impact === 0) return () => ({});
  const { network, decisions } = fit.past.episodes[fit.past.episodes.length - 1];
  const paths = scenarios.sample(IMPACT_PATHS, expiry);
  const impact = {
    strength: settings.impact,
    shares: settings.shares,
    response: (flow: number) => Math.expm1(predictMean(network, flow)),
    flowRange: [Math.min(...decisions), Math.max(...decisions)] as const,
  };
  return (option) => {
    if (option.earlyExercise?.now) return { impact: { cost: 0, converged: true } };
    const { cost, converged } = impactCost(paths, option, { impact, rate: settings.rate });
    return cost < 0 ? { impact: { cost: 0, converged }, warning: GAIN } : { impact: { cost, converged } };
  };
}
