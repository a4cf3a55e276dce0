import { type VanillaOption, extend, vanillaValue, vanillaVolatility } from '@bellwether/core-math';
import { type MarketQuote, YEAR_MS } from '@bellwether/market';
import { onTerms } from '../quotes/black-scholes-terms.js';

export interface Dividend {
  readonly time: number;
  readonly amount: number;
}

/** The terms on which the market prices one expiry. Its `dividend` is whatever yield makes the forward its own. */
export type MarketTerms = Required<Omit<VanillaOption, 'right' | 'strike'>>;

type Contract = Pick<MarketQuote, 'right' | 'strike'>;

export const midOf = ({ bid, ask }: MarketQuote): number => (bid + ask) / 2;

/** Half the spread. A locked market is no more exact than its tick. */
export const errorOf = ({ bid, ask, strike }: MarketQuote): number =>
  Math.max((ask - bid) / 2, 5e-6 * strike);

export function cashBetween(
  dividends: readonly Dividend[],
  from: number,
  expiry: number,
): MarketTerms['cashDividends'] {
  return dividends
    .filter(({ time }) => from <= time && time < expiry)
    .map(({ time, amount }) => ({ years: (time + 1 - from) / YEAR_MS, amount }));
}

export const discountOf = ({ rate, years }: Pick<MarketTerms, 'rate' | 'years'>): number =>
  Math.exp(-rate * years);

export function forwardOf({
  spot,
  years,
  rate,
  dividend,
  cashDividends,
}: Omit<MarketTerms, 'exercise'>): number {
  const growth = (time: number): number => Math.exp((rate - dividend) * (years - time));
  return cashDividends.reduce(
    (forward, paid) => forward - paid.amount * growth(paid.years),
    spot * growth(0),
  );
}

/** The same terms, with the yield at which they have this forward. */
export function withForward(terms: Omit<MarketTerms, 'dividend'>, forward: number): MarketTerms {
  let fitted = extend(terms, { dividend: 0 });
  // Cash dividends make it slightly nonlinear.
  for (let round = 0; round < 4; round++)
    fitted = { ...fitted, dividend: fitted.dividend + Math.log(forwardOf(fitted) / forward) / terms.years };
  return fitted;
}

/** The implied volatility of a price with no early exercise in it. */
export function europeanVol(terms: MarketTerms, contract: Contract, price: number): number | null {
  return vanillaVolatility(onTerms(terms, contract, 'european'), price);
}

/** What the right to exercise early adds to a contract at this volatility. */
export function exercisePremium(terms: MarketTerms, contract: Contract, vol: number): number {
  if (terms.exercise === 'european') return 0;
  const american = vanillaValue(onTerms(terms, contract, 'american'), vol);
  const european = vanillaValue(onTerms(terms, contract, 'european'), vol);
  return Math.max(american.price - european.price, 0);
}

/** The value at which half the weight lies either side. Of three or more, none weighs more than the next, lest it decide alone. */
export function weightedMedian(items: readonly { value: number; weight: number }[]): number {
  const weights = items.map(({ weight }) => weight).sort((a, b) => b - a);
  const most = weights[items.length < 3 ? 0 : 1];
  const sorted = items.toSorted((a, b) => a.value - b.value);
  let left = weights.reduce((sum, weight) => sum + Math.min(weight, most), 0) / 2;
  return (sorted.find(({ weight }) => (left -= Math.min(weight, most)) <= 0) ?? sorted[0]).value;
}
