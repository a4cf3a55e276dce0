import { type VanillaOption, vanillaValue } from '@bellwether/core-math';
import { YEAR_MS } from '@bellwether/market';
import type { Exercise, Option } from '@bellwether/rl-pricer';
import type { Model } from '../episodes/model.js';
import type { Scenarios } from '../scenarios/scenarios.js';
import { dividendsAfter, eveOf } from '../terms/carry.js';

/** What the options of one expiry share, as Black-Scholes sees them. */
export type Terms = Required<Omit<VanillaOption, keyof Option>>;

/**
 * Black-Scholes spreads variance evenly over time, and a market does not. So each dividend is put where as much
 * variance comes before it as comes before its eve's close, with the same value today.
 */
export function termsAt(
  model: Model,
  scenarios: Scenarios,
  time: number,
  spot: number,
  expiry: number,
): Terms {
  const { rate, yield: dividend } = model.settings;
  const years = (expiry - time) / YEAR_MS;
  const cashDividends = dividendsAfter(model, time)
    .filter((paid) => paid.time < expiry)
    .map(({ time: exDate, amount }) => {
      const left = scenarios.varianceLeft(eveOf(model, time, exDate), expiry);
      const placed = years * (1 - left / (scenarios.varianceLeft(time, expiry) || 1));
      const moved = placed - (exDate + 1 - time) / YEAR_MS;
      return { years: placed, amount: amount * Math.exp((rate - dividend) * moved) };
    });
  return { spot, years, rate, dividend, cashDividends };
}

/** Field by field, because spread objects differ in shape, which slows all the maths that reads them. */
export function onTerms(terms: Terms, { right, strike }: Option, exercise: Exercise): VanillaOption {
  const { spot, years, rate, dividend, cashDividends } = terms;
  return { right, strike, exercise, spot, years, rate, dividend, cashDividends };
}

/** What no price can pass without an arbitrage. */
export function boundsOf(option: VanillaOption): { floor: number; ceiling: number } {
  const { right, spot, strike, years, rate = 0 } = option;
  const atExpiry =
    right === 'call'
      ? vanillaValue({ ...option, strike: 0, exercise: 'european' }, 0).price
      : strike * Math.exp(-rate * years);
  const now = option.exercise === 'european' ? 0 : right === 'call' ? spot : strike;
  return { floor: vanillaValue(option, 0).price, ceiling: Math.max(atExpiry, now) };
}
