import { InputError, extend } from '@bellwether/core-math';
import { americanPricer } from '../exercise/price-american.js';
import { type LearnedOption, type Option, checkOption } from '../option.js';
import { type Market, type MarketState, forwardAt, mayExerciseEarly } from '../chain/carry.js';
import { type Summaries, followedHedges, tabulatedHedges } from '../chain/european-hedges.js';
import { type LearnedPaths, europeanPrice } from '../chain/learned.js';
import { priceEuropean } from '../chain/price-european.js';

/** One expiry, learned. It prices any strike without going over the steps again. */
export interface LearnedExpiry {
  readonly years: number;
  /** An option's numbers do not depend on which others are asked for. */
  price(options: readonly Option[]): LearnedOption[];
  /** The price alone, which is far quicker. */
  value(option: Option): number;
  /**
   * The same paths and hedges at another spot, or a little later. Paths scale with spot, and their moves with the
   * root of the variance that is left. Times and steps still count from the paths' start.
   */
  movedTo(state: MarketState): LearnedExpiry;
}

function checkState({ spot, years, varianceLeft }: MarketState, expiry: number): void {
  if (!(spot > 0 && spot < Infinity)) throw new InputError(`A spot must be a positive number, not ${spot}.`);
  if (!(years >= 0 && years < expiry))
    throw new InputError(`The time must be from 0 to before the expiry at ${expiry} years, not ${years}.`);
  if (!(varianceLeft > 0 && varianceLeft <= 1))
    throw new InputError(`The share of variance left must be above 0 and at most 1, not ${varianceLeft}.`);
}

/** `hedges` serves this market, and `table` every one that it is moved to. */
function inMarket(
  paths: LearnedPaths,
  anyMarket: Market,
  hedges: Summaries,
  table: Summaries,
): LearnedExpiry {
  const { years } = paths;
  const dividends = anyMarket.dividends.filter((each) => each.years > anyMarket.years && each.years <= years);
  const market = { ...anyMarket, dividends };
  const learned = extend(paths, { market, forward: forwardAt(market, years) });
  const american = { call: americanPricer(learned, 'call'), put: americanPricer(learned, 'put') };
  const styleOf = ({ right, exercise }: Option): 'european' | Option['right'] =>
    exercise === 'american' && mayExerciseEarly(market, right) ? right : 'european';

  return {
    years,
    price(options) {
      options.forEach(checkOption);
      const having = (style: string): Option[] => options.filter((option) => styleOf(option) === style);
      const priced = {
        european: priceEuropean(learned, having('european'), hedges).values(),
        call: american.call.price(having('call')).values(),
        put: american.put.price(having('put')).values(),
      };
      return options.map((option) => priced[styleOf(option)].next().value as LearnedOption);
    },
    value(option) {
      checkOption(option);
      const style = styleOf(option);
      return style === 'european'
        ? europeanPrice(learned, option.right, option.strike)
        : american[style].value(option.strike);
    },
    movedTo(state) {
      checkState(state, years);
      return inMarket(paths, { ...anyMarket, ...state }, table, table);
    },
  };
}

export function learnedExpiry(paths: LearnedPaths, market: Market): LearnedExpiry {
  return inMarket(paths, market, followedHedges(paths), tabulatedHedges(paths));
}
