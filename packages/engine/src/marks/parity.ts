import { extend } from '@bellwether/core-math';
import { type MarketQuote, YEAR_MS } from '@bellwether/market';
import type { Settings } from '../terms/settings.js';
import {
  type Dividend,
  type MarketTerms,
  cashBetween,
  discountOf,
  forwardOf,
  withForward,
} from './market-terms.js';
import { forwardFrom, pairsOf, rateFromSlope } from './pairs.js';

/** Forwards nearer together than this say little of the rate. */
const LEAST_GAP_YEARS = 4 / 365;
const MOST_RATE_ERROR = 0.03;
const MOST_ROUNDS = 8;
const SETTLED_RATE = 2e-4;

type Carry = Pick<Settings, 'rate' | 'yield'>;

/** The quotes of one expiry. */
export interface Slice {
  readonly expiry: number;
  readonly exercise: MarketTerms['exercise'];
  readonly quotes: readonly MarketQuote[];
}

export interface Forward {
  readonly expiry: number;
  readonly terms: MarketTerms;
  readonly forward: number;
  readonly error: number;
}

/** What put-call parity says of a snapshot. */
export interface Parity {
  /** The spot that the nearest forward implies. The stock's own price may be minutes newer than the quotes. */
  readonly spot: number;
  /** The annual growth of the forwards apart from cash dividends, if the expiries lie far enough apart to tell. */
  readonly growth?: { readonly rate: number; readonly error: number };
  /** By expiry. One with no call and put at the same strike has none. */
  readonly forwards: readonly Forward[];
}

/** The upper median of the growth between neighbouring forwards: a dividend that we do not know of lowers just one. */
function growthOf(forwards: readonly Forward[]): Parity['growth'] {
  const withCash = ({ forward, terms }: Forward): number =>
    terms.cashDividends.reduce((sum, { amount }) => sum + amount, forward);
  const growths = [];
  let from = forwards[0];
  for (const to of forwards.slice(1)) {
    const years = to.terms.years - from.terms.years;
    const error = Math.hypot(from.error, to.error) / to.forward / years;
    if (years < LEAST_GAP_YEARS || error > MOST_RATE_ERROR) continue;
    growths.push({ rate: Math.log(withCash(to) / withCash(from)) / years, error });
    from = to;
  }
  return growths.sort((a, b) => a.rate - b.rate).at(growths.length >> 1);
}

function isSettled(parity: Parity, earlier?: Parity): boolean {
  return (
    earlier !== undefined && Math.abs((parity.growth?.rate ?? 0) - (earlier.growth?.rate ?? 0)) < SETTLED_RATE
  );
}

/** Reads forwards and rates from the quotes alone, so that a wrong rate of ours moves nothing. `carry` fills what they leave open. */
export function readParity(
  slices: readonly Slice[],
  time: number,
  dividends: readonly Dividend[],
  carry: Carry,
): Parity | undefined {
  const paired = slices
    .map((slice) => ({ ...slice, pairs: pairsOf(slice.quotes) }))
    .filter(({ pairs }) => pairs.length > 0);
  if (paired.length === 0) return undefined;

  // The premium for early exercise depends on the forwards and they on it, so both are found in rounds.
  function refine(earlier?: Parity): Parity {
    const growth = earlier?.growth?.rate ?? carry.rate - carry.yield;
    const rough = paired.map(({ expiry, exercise, pairs }, index) => {
      const years = (expiry - time) / YEAR_MS;
      const prior = Math.max(growth + carry.yield, Math.min(carry.rate, 0));
      const rate = exercise === 'european' ? rateFromSlope(pairs, years, prior) : prior;
      const found = forwardFrom(pairs, discountOf({ rate, years }), earlier?.forwards[index].terms);
      return {
        expiry,
        ...found,
        terms: { exercise, years, rate, cashDividends: cashBetween(dividends, time, expiry) },
      };
    });
    const [{ forward, terms: nearest }] = rough;
    const spot = nearest.cashDividends.reduce(
      (sum, paid) => sum + paid.amount * Math.exp(-growth * paid.years),
      forward * Math.exp(-growth * nearest.years),
    );
    const forwards = rough.map((each) =>
      extend(each, { terms: withForward(extend(each.terms, { spot }), each.forward) }),
    );
    return { spot, forwards, growth: growthOf(forwards) };
  }
  let earlier: Parity | undefined;
  let parity = refine();
  for (let round = 1; round < MOST_ROUNDS && !isSettled(parity, earlier); round++) {
    earlier = parity;
    parity = refine(earlier);
  }
  return parity.forwards.every(({ forward, terms }) => forward > 0 && Number.isFinite(terms.dividend))
    ? parity
    : undefined;
}

/** The forward of an expiry that is quoted on one side alone: from the other expiries' parity, or else our own. */
export function assumedForward(
  { expiry, exercise }: Slice,
  time: number,
  dividends: readonly Dividend[],
  carry: Carry,
  { spot, growth }: Pick<Parity, 'spot' | 'growth'>,
): Forward {
  const terms = {
    exercise,
    spot,
    years: (expiry - time) / YEAR_MS,
    rate: growth ? growth.rate + carry.yield : carry.rate,
    dividend: carry.yield,
    cashDividends: cashBetween(dividends, time, expiry),
  };
  return { expiry, terms, forward: forwardOf(terms), error: Infinity };
}
