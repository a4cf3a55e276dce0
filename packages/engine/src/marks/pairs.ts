import type { MarketQuote } from '@bellwether/market';
import {
  type MarketTerms,
  errorOf,
  europeanVol,
  exercisePremium,
  midOf,
  weightedMedian,
} from './market-terms.js';

/** The forward is read from this many strikes nearest to it, where spreads and early exercise matter least. */
const NEAREST_PAIRS = 6;
/** How far a European expiry's own rate is expected to lie from that of the forwards' growth. */
const RATE_DEVIATION = 0.03;
/** A slope that puts it further off than this, beyond its error, holds a bad quote. */
const MOST_RATE_GAP = 0.5;

/** A call and a put of one strike and expiry. */
interface Pair {
  readonly call: MarketQuote;
  readonly put: MarketQuote;
  readonly error: number;
}

/** Nearest the money first. */
export function pairsOf(quotes: readonly MarketQuote[]): Pair[] {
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
export function rateFromSlope(pairs: readonly Pair[], years: number, prior: number): number {
  const sorted = pairs.toSorted((a, b) => a.call.strike - b.call.strike);
  const half = sorted.length >> 1;
  const all = sorted.slice(0, half).map((low, index) => {
    const high = sorted[sorted.length - half + index];
    const width = high.call.strike - low.call.strike;
    const discount = (midOf(low.call) - midOf(low.put) - midOf(high.call) + midOf(high.put)) / width;
    return {
      value: -Math.log(Math.max(discount, 0.01)) / years,
      weight: ((width * years) / Math.hypot(low.error, high.error)) ** 2,
    };
  });
  const slopes = all.filter(
    ({ value, weight }) => Math.abs(value - prior) < MOST_RATE_GAP + 2 / Math.sqrt(weight),
  );
  if (slopes.length === 0) return prior;
  // Errors are much alike across strikes, so the best pair sets the weight, and not their number.
  const weight = Math.max(...slopes.map((slope) => slope.weight));
  return prior + ((weightedMedian(slopes) - prior) * weight) / (weight + RATE_DEVIATION ** -2);
}

/** With `terms`, early exercise is taken out of each price first. */
export function forwardFrom(
  pairs: readonly Pair[],
  discount: number,
  terms?: MarketTerms,
): { forward: number; error: number } {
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
