import { type VanillaOption, vanillaValue } from '@bellwether/core-math';
import { payoff } from '@bellwether/rl-pricer';
import type { Model } from '../episodes/model.js';
import type { Scenarios } from '../scenarios/scenarios.js';
import { dividendsAfter } from '../terms/carry.js';
import { onTerms, termsAt } from './black-scholes-terms.js';

export function sameTimeNextSession({ calendar }: Model, time: number): number {
  const session = calendar.nextSession(time - 1);
  const next = calendar.nextSession(session.close);
  return time === session.close ? next.close : Math.min(next.open + (time - session.open), next.close);
}

/**
 * Theta keeps the implied variance and lets time pass. The learned value at tomorrow's step would not do: among the
 * paths, those that end a day where they began are the ones that drew a low volatility.
 */
export function thetaOf(
  model: Model,
  scenarios: Scenarios,
  time: number,
  spot: number,
  expiry: number,
): (option: VanillaOption, price: number, impliedVol: number | null) => number {
  const tomorrow = Math.min(sameTimeNextSession(model, time), expiry);
  const drop = dividendsAfter(model, time).reduce(
    (sum, paid) => sum + (paid.time < tomorrow ? paid.amount : 0),
    0,
  );
  const terms = termsAt(model, scenarios, tomorrow, spot - drop, expiry);
  const varianceKept = scenarios.varianceLeft(tomorrow, expiry) / (scenarios.varianceLeft(time, expiry) || 1);
  const volKept = tomorrow < expiry ? Math.sqrt((varianceKept * (expiry - time)) / (expiry - tomorrow)) : 0;

  return (option, price, impliedVol) => {
    let then = vanillaValue(onTerms(terms, option, option.exercise), (impliedVol ?? 0) * volKept).price;
    if (impliedVol === null && tomorrow < expiry) then += price - vanillaValue(option, 0).price;
    // A holder who would lose by the ex-date exercises before it.
    if (option.exercise === 'american') then = Math.max(then, payoff(option.right, option.strike, spot));
    return then - price;
  };
}
