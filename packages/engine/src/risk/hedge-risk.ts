import { mean, variance } from '@bellwether/core-math';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { expiryAt } from '../outlook/present.js';
import { type OptionHolding, byExpiry } from './holdings.js';
import type { UnderlyingRisk } from './risk.js';

const WORST_SHARE = 0.05;

export type HedgeRisk = Pick<UnderlyingRisk, 'hedgeRisk' | 'expectedShortfall'>;

/** The mean of the worst 5% of some losses. It sorts them in place. */
export function shortfallOf(losses: Float64Array): number {
  return mean(losses.sort().subarray(-Math.ceil(WORST_SHARE * losses.length)));
}

/**
 * What is left when every option is hedged as learned, to its expiry or exercise. All expiries lie on the same paths,
 * so the errors add up path by path, and those of a spread mostly cancel. Stock is its own hedge.
 */
export function jointHedgeRisk(outlook: ReadyOutlook, options: readonly OptionHolding[]): HedgeRisk {
  const losses = new Float64Array(outlook.model.settings.paths);
  for (const [expiry, held] of byExpiry(options)) {
    const learned = expiryAt(outlook, expiry).price(held.map(({ option }) => option));
    for (const [index, { shares }] of held.entries()) {
      // An error is a seller's cost, and so a holder's gain.
      const errors = learned[index].hedgingErrors();
      for (let path = 0; path < losses.length; path++) losses[path] -= shares * errors[path];
    }
  }
  const hedgeRisk = Math.sqrt(variance(losses));
  return { hedgeRisk, expectedShortfall: shortfallOf(losses) };
}
