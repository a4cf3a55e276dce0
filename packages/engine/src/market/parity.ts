import type { MarketQuote } from '@bellwether/feed';
import { YEAR_MS } from '../scenarios/schedule.js';
import {
  type Dividend,
  type MarketTerms,
  cashBetween,
  discountOf,
  errorOf,
  europeanVol,
  exercisePremium,
  midOf,
  weightedMedian,
  withForward,
} from './terms.js';

/** The forward is read from this many strikes nearest to it, where spreads and early exercise matter least. */
const NEAREST_PAIRS = 6;
/** Forwards nearer together than this say little of the rate. */
const LEAST_GAP_YEARS = 4 / 365;
const MOST_RATE_ERROR = 0.03;
/** How far a European expiry's own rate is expected to lie from that of the forwards' growth. */
const RATE_DEVIATION = 0.03;

interface Pair {
  readonly call: MarketQuote;
  readonly put: MarketQuote;
  readonly error: number;
}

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

/** Nearest the money first. */
function pairsOf({ quotes }: Slice): Pair[] {
  const puts = new Map(quotes.filter(({ right }) => right === 'put').map((put) => [put.strike, put]));
  const pairs = quotes.flatMap((call) => {
    const put = call.right === 'call' && puts.get(call.strike);
    return put ? { call, put, error: Math.hypot(errorOf(call), errorOf(put)) } : [];
  });
  if (pairs.length === 0) return [];
  // One dead quote can look at the money, but most pairs must agree on where that is.
  const rough = weightedMedian(
    pairs.map(({ call, put, error }) => ({
      value: call.strike + midOf(call) - midOf(put),
      weight: 1 / error,
    })),
  );
  return pairs.sort((a, b) => Math.abs(a.call.strike - rough) - Math.abs(b.call.strike - rough));
}

/** A European call less its put is D (F − K), so their slope in strike is the discount factor D. */
function rateFromSlope(pairs: readonly Pair[], years: number, prior: number): number {
  const sorted = pairs.toSorted((a, b) => a.call.strike - b.call.strike);
  const half = sorted.length >> 1;
  const slopes = sorted.slice(0, half).map((low, index) => {
    const high = sorted[sorted.length - half + index];
    const width = high.call.strike - low.call.strike;
    const discount = (midOf(low.call) - midOf(low.put) - midOf(high.call) + midOf(high.put)) / width;
    return {
      value: -Math.log(Math.max(discount, 0.01)) / years,
      weight: ((width * years) / Math.hypot(low.error, high.error)) ** 2,
    };
  });
  if (half === 0) return prior;
  // Errors are much alike across strikes, so the best pair sets the weight, and not their number.
  const weight = Math.max(...slopes.map((slope) => slope.weight));
  return prior + ((weightedMedian(slopes) - prior) * weight) / (weight + RATE_DEVIATION ** -2);
}

/** With `terms`, early exercise is taken out of each price first. */
function forwardFrom(
  pairs: readonly Pair[],
  discount: number,
  terms?: MarketTerms,
): Pick<Forward, 'forward' | 'error'> {
  const european = (quote: MarketQuote, twin: MarketQuote): number => {
    const cheaper = midOf(quote) < midOf(twin) ? quote : twin;
    const vol = terms && europeanVol(terms, cheaper, midOf(cheaper));
    return midOf(quote) - (terms && vol ? exercisePremium(terms, quote, vol) : 0);
  };
  const forwards = pairs.slice(0, NEAREST_PAIRS).map(({ call, put, error }) => ({
    value: call.strike + (european(call, put) - european(put, call)) / discount,
    weight: error ** -2,
  }));
  const middle = weightedMedian(forwards);
  const agreeing = forwards.filter(({ value, weight }) => (value - middle) ** 2 * weight <= 1);
  const weight = agreeing.reduce((sum, each) => sum + each.weight, 0);
  return {
    forward: agreeing.reduce((sum, each) => sum + each.value * each.weight, 0) / weight,
    error: (weight / agreeing.length) ** -0.5,
  };
}

/** The upper median of the growth between neighbouring forwards: a dividend that we do not know of lowers just one. */
function growthOf(forwards: readonly Forward[]): Parity['growth'] {
  const withCash = ({ forward, terms }: Forward): number =>
    terms.cashDividends.reduce((sum, { amount }) => sum + amount, forward);
  const growths = [];
  for (let [from, next] = [forwards[0], 1]; next < forwards.length; next++) {
    const to = forwards[next];
    const years = to.terms.years - from.terms.years;
    const error = Math.hypot(from.error, to.error) / to.forward / years;
    if (years < LEAST_GAP_YEARS || error > MOST_RATE_ERROR) continue;
    growths.push({ rate: Math.log(withCash(to) / withCash(from)) / years, error });
    from = to;
  }
  return growths.sort((a, b) => a.rate - b.rate).at(growths.length >> 1);
}

/** Reads forwards and rates from the quotes alone, so that a wrong `--rate` moves nothing. `carry` fills what they leave open. */
export function readParity(
  slices: readonly Slice[],
  time: number,
  dividends: readonly Dividend[],
  carry: { readonly rate: number; readonly yield: number },
): Parity | undefined {
  const paired = slices
    .map((slice) => ({ ...slice, pairs: pairsOf(slice) }))
    .filter(({ pairs }) => pairs.length > 0);
  if (paired.length === 0) return undefined;

  // The premium for early exercise depends on the forwards and they on it, but so weakly that three rounds settle both.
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
    const forwards = rough.map((each) => ({
      ...each,
      terms: withForward({ ...each.terms, spot }, each.forward),
    }));
    return { spot, forwards, growth: growthOf(forwards) };
  }
  const parity = refine(refine(refine()));
  return parity.forwards.every(({ forward, terms }) => forward > 0 && Number.isFinite(terms.dividend))
    ? parity
    : undefined;
}
