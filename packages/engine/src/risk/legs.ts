import { type Diagnostic, MINUTE_MS, formatTime, warning } from '@bellwether/market';
import { valuationsOf } from '../fair/valuations.js';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { presentOf } from '../outlook/present.js';
import type { Chain, Quote } from '../terms/chain.js';
import type { OptionHolding } from './holdings.js';
import type { View } from './risk.js';

/** Marks follow spot and time, but not the market's own view of volatility, which may have moved by now. */
const FRESH_MS = 30 * MINUTE_MS;

/** What Black-Scholes takes to give a price that rests on the market's quotes. */
interface Implied {
  readonly vol: number;
  readonly rate: number;
  readonly dividend: number;
  /** Where the quotes put the stock, which need not be where the bars do. */
  readonly spot: number;
}

/** An option with its numbers in the book's view, per share. */
export interface Leg extends OptionHolding {
  readonly quote: Quote;
  readonly price: number;
  readonly delta: number;
  readonly gamma: number;
  readonly theta: number;
  readonly vega: number;
  readonly hedgeRisk: number;
  /** Undefined where the numbers are the model's. */
  readonly implied: Implied | undefined;
}

/** An option that has no mark keeps the model's numbers in every view. */
export function legsOf(
  outlook: ReadyOutlook,
  holdings: readonly OptionHolding[],
  quotes: readonly Quote[],
  view: View,
): Leg[] {
  const until = Math.max(0, ...holdings.map(({ option }) => option.expiry));
  const valuations = view === 'model' ? undefined : valuationsOf(outlook, view, until);
  return holdings.map(({ symbol, quantity, shares, option }, index) => {
    const quote = quotes[index];
    const valuation = valuations?.get(option.expiry);
    const viewed = valuation?.greeks(option.strike, option.right);
    const { price, delta, gamma, theta, vega, hedgeRisk } = viewed ?? quote;
    const implied =
      valuation && viewed
        ? {
            vol: valuation.vol(option.strike),
            rate: valuation.terms.rate,
            dividend: valuation.terms.dividend,
            spot: valuation.terms.spot,
          }
        : undefined;
    return {
      symbol,
      quantity,
      shares,
      option,
      quote,
      price,
      delta,
      gamma,
      theta,
      vega: vega ?? 0,
      hedgeRisk,
      implied,
    };
  });
}

function missingMarks(legs: readonly Leg[], view: View): Diagnostic[] {
  const { length } = legs.filter(({ quote }) => typeof quote.mark !== 'number');
  if (length === 0 || (view === 'model' && length === legs.length)) return [];
  const counted =
    view === 'model'
      ? 'count at our price in the value at the mark'
      : `count at the model's value and delta, not the ${view} view's`;
  return [warning('unmarked', `${length} of ${legs.length} options have no mark, and ${counted}.`)];
}

function weakQuotes(
  outlook: ReadyOutlook,
  { comparisons = [], marketQuality }: Chain,
  view: View,
): Diagnostic[] {
  if (view === 'model' || comparisons.length === 0) return [];
  const oldest = Math.min(...comparisons.map(({ quotedAt }) => Date.parse(quotedAt)));
  const faults = [
    ...(presentOf(outlook).time - oldest > FRESH_MS ? [`as old as ${formatTime(oldest)}`] : []),
    ...(marketQuality ? [marketQuality] : []),
  ];
  const message = `The ${view} view rests on quotes that are ${faults.join(' and ')}. Volatility may have moved since, and the hedge with it.`;
  return faults.length > 0 ? [warning('view-on-old-quotes', message)] : [];
}

/** No advice rests in silence on market quotes that are missing or old. */
export function diagnoseLegs(
  outlook: ReadyOutlook,
  chain: Chain,
  legs: readonly Leg[],
  view: View,
): Diagnostic[] {
  return [...missingMarks(legs, view), ...weakQuotes(outlook, chain, view)];
}
