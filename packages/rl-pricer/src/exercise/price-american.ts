import { once } from '@bellwether/core-math';
import { forwardAt } from '../chain/carry.js';
import { describeOption } from '../chain/describe-option.js';
import { type Learned, europeanPrice, forwardPayoff } from '../chain/learned.js';
import type { LearnedOption, Option } from '../option.js';
import { type Right, payoff } from '../payoff.js';
import { holdingValue, laterDates } from './holding-value.js';
import { learnStopping } from './learn-stopping.js';
import { summariseStopping } from './summarise-stopping.js';

/** A premium, or a gain from not waiting, under this share of spot is rounding error. */
const ROUNDING_ERROR = 1e-12;

/** While this share of the next date's deviation is left, its running down is not worth a second pass. */
const NEARLY_ALL = 0.95;

/**
 * A later market shrinks every move alike, but the variance that has passed all came before the next date. What the
 * choice there adds goes with the deviation up to it, so the value lies between those with and without that choice.
 */
function valueOfHolding(learned: Learned, right: Right): (strike: number) => number {
  const { market, curves, forward } = learned;
  const { policies, dates } = learned.exerciseDates();
  const later = dates.filter(({ end }) => end.years > market.years);
  const { years, variance } = later[0].end;
  const passed = (1 - market.varianceLeft) * later[later.length - 1].end.variance;
  const kept = passed > 0 ? Math.sqrt(Math.max(1 - passed / variance, 0) / market.varianceLeft) : 1;
  const withChoice = holdingValue(learned, right);
  if (kept > NEARLY_ALL || years === forward.years) return withChoice;

  const without = holdingValue(
    {
      ...learned,
      curves: curves.filter((curve) => curve.years > years),
      exerciseDates: () => ({ policies, dates: later.slice(1) }),
    },
    right,
  );
  const next = forwardAt(market, years);
  const share = kept / NEARLY_ALL;
  return (strike) =>
    share * withChoice(strike) +
    (1 - share) *
      Math.max(without(strike), forwardPayoff(next, right, strike), europeanPrice(learned, right, strike));
}

/** Prices American options of one right. It learns nothing until it is asked for one. */
export function americanPricer(
  learned: Learned,
  right: Right,
): { value(strike: number): number; price(options: readonly Option[]): LearnedOption[] } {
  const { spot } = learned.market;
  const holding = once(() => valueOfHolding(learned, right));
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
        summary: summariseStopping(learned, right, strike, hedge),
        elasticity: 1,
        inFull: () => [...learnStopping(learned, right, [strike], true)][0],
      });
    });
  }
  return { value, price: priceAll };
}
