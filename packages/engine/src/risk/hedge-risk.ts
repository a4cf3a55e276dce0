import { mean, variance } from '@bellwether/core-math';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { expiryAt } from '../outlook/present.js';
import { type Holding, byExpiry } from './holdings.js';
import type { UnderlyingRisk } from './risk.js';

const WORST_SHARE = 0.05;

/**
 * What is left when every option is hedged as learned, to its expiry or exercise. All expiries lie on the same paths,
 * so the errors add up path by path, and those of a spread mostly cancel. Stock is its own hedge.
 */
export function jointHedgeRisk(
  outlook: ReadyOutlook,
  holdings: readonly Holding[],
): Pick<UnderlyingRisk, 'hedgeRisk' | 'expectedShortfall'> {
  const losses = new Float64Array(outlook.model.settings.paths);
  for (const [expiry, held] of byExpiry(holdings)) {
    const learned = expiryAt(outlook, expiry).price(held.map(({ option }) => option));
    for (const [index, { shares }] of held.entries()) {
      // An error is a seller's cost, and so a holder's gain.
      const errors = learned[index].hedgingErrors();
      for (let path = 0; path < losses.length; path++) losses[path] -= shares * errors[path];
    }
  }
  const hedgeRisk = Math.sqrt(variance(losses));
  return {
    hedgeRisk,
    expectedShortfall: mean(losses.sort().subarray(-Math.ceil(WORST_SHARE * losses.length))),
  };
}
