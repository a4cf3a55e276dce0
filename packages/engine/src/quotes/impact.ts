import { type Diagnostic, warning } from '@bellwether/market';
import type { LearnedOption } from '@bellwether/rl-pricer';
import type { ReadyOutlook } from '../outlook/outlook.js';
import type { Quote } from '../terms/chain.js';

const GAIN = warning(
  'impact-gain',
  'By the learned response, our own trades would move the price in our favour. No such gain is counted, so the impact is 0.',
);

/** What a quote says of market impact, which is never a gain. */
export function impactOn(
  { model, scenarios }: ReadyOutlook,
  expiry: number,
  option: LearnedOption,
): Pick<Quote, 'impact'> & { readonly caveat?: Diagnostic } {
  if (model.settings.impact === 0) return {};
  if (option.earlyExercise?.now) return { impact: { cost: 0, converged: true } };
  const { cost, converged } = scenarios.impact(expiry, option);
  return cost < 0 ? { impact: { cost: 0, converged }, caveat: GAIN } : { impact: { cost, converged } };
}
