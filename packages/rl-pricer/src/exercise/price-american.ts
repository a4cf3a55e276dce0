import { describeOption } from '../chain/describe-option.js';
import { summarise } from '../chain/hedge-summary.js';
import { type Learned, europeanPrice, forwardPayoff, outOfTheMoney } from '../chain/learned.js';
import { once } from '../once.js';
import type { LearnedOption, Option } from '../option.js';
import { type Right, payoff } from '../payoff.js';
import { holdingValue, laterDates } from './holding-value.js';
import { learnStopping } from './learn-stopping.js';

/** A premium, or a gain from not waiting, under this share of spot is rounding error. */
const ROUNDING_ERROR = 1e-12;

/** Prices American options of one right. It learns nothing until it is asked for one. */
export function americanPricer(
  learned: Learned,
  right: Right,
): { value(strike: number): number; price(options: readonly Option[]): LearnedOption[] } {
  const { spot } = learned.market;
  const holding = once(() => holdingValue(learned, right));
  const value = (strike: number): number => Math.max(holding()(strike), payoff(right, strike, spot));

  function priceAll(options: readonly Option[]): LearnedOption[] {
    if (options.length === 0) return [];
    const dates = laterDates(learned);
    const strikes = options.map(({ strike }) => strike);
    return Array.from(learnStopping(learned, right, strikes), (hedge, index) => {
      const strike = strikes[index];
      const intrinsic = payoff(right, strike, spot);
      const waitingCosts = dates.every(
        (date) => forwardPayoff(date, right, strike) < intrinsic - ROUNDING_ERROR * spot,
      );
      const price = value(strike);
      return describeOption(learned, options[index], {
        price,
        earlyExercise: {
          premium: price - europeanPrice(learned, right, strike),
          now: waitingCosts && price <= intrinsic + ROUNDING_ERROR * spot,
        },
        summary: summarise(learned, outOfTheMoney(learned.forward, strike), hedge, hedge.convexity),
        elasticity: 1,
        inFull: () => [...learnStopping(learned, right, [strike], true)][0],
      });
    });
  }
  return { value, price: priceAll };
}
