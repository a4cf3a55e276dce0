import { blackScholes } from '@bellwether/core-math';
import type { ScannedChain } from '@bellwether/engine';
import { type Calendar, YEAR_MS } from '@bellwether/market';
import type { Right } from '@bellwether/rl-pricer';
import { type Conditions, eventsBetween } from '../scoring/outcomes.js';
import type { RivalVariances } from '../scoring/rivals.js';
import type { Target } from '../scoring/settle.js';

export type PublishedQuote = ScannedChain['quotes'][number];

export interface Contract {
  readonly expiry: number;
  readonly strike: number;
  readonly right: Right;
}

/** A chain at a bar's end, and all else that was known then. */
export interface Moment {
  readonly chain: ScannedChain;
  readonly time: number;
  readonly spot: number;
  readonly calendar: Calendar;
  readonly conditions: Conditions;
  readonly rivals: (expiry: number) => RivalVariances;
}

/** One expiry at one moment, as Black's formula sees it. */
export interface Horizon {
  readonly years: number;
  readonly discount: number;
  /** From the spot, our rate and the dividends that we know of. */
  readonly ourForward: number;
  /** The market's, where it has one. */
  readonly forward: number;
  readonly comparison?: NonNullable<ScannedChain['comparisons']>[number];
  /** A European option's value, given the deviation of the log price to expiry. */
  value(option: Omit<Contract, 'expiry'>, deviation: number): Target & { readonly price: number };
}

export function horizonOf({ chain, time, spot, conditions }: Moment, expiry: number): Horizon {
  const { rate, yield: payout } = conditions.settings;
  const years = (expiry - time) / YEAR_MS;
  const growthFrom = (from: number): number => Math.exp(((rate - payout) * (expiry - from)) / YEAR_MS);
  const ourForward = eventsBetween(conditions, time, expiry).reduce(
    (forward, { kind, time: paid, value = 0 }) =>
      kind === 'dividend' ? forward - value * growthFrom(paid) : forward,
    spot * growthFrom(time),
  );
  const comparison = chain.comparisons?.find((each) => Date.parse(each.expiry) === expiry);
  const forward = comparison?.market.forward ?? ourForward;
  const discount = Math.exp(-rate * years);
  return {
    years,
    discount,
    ourForward,
    forward,
    comparison,
    value({ right, strike }, deviation) {
      const { price, delta, gamma } = blackScholes({
        right,
        strike,
        spot: forward,
        years: 1,
        vol: deviation,
      });
      return { price: discount * price, delta: Math.exp(-payout * years) * delta, gamma };
    },
  };
}

export function quoteOf({ chain }: Moment, { expiry, strike, right }: Contract): PublishedQuote | undefined {
  return chain.quotes.find(
    (each) => each.strike === strike && each.right === right && Date.parse(each.expiry) === expiry,
  );
}
