import { tradingTime } from '@bellwether/engine';
import type { MarketQuotes } from '@bellwether/market';
import type { Advice, AdviceByStrategy } from '../scoring/outcomes.js';
import type { Target } from '../scoring/settle.js';
import type { Entry } from './entries.js';
import { type Horizon, type Moment, horizonOf, quoteOf } from './moment.js';

type Adviser = keyof AdviceByStrategy;
type ByAdviser<Value> = Partial<Record<Adviser, Value>>;

/** A trade that has yet to expire. Its lists grow at each hedge. */
export interface OpenTrade {
  readonly entry: Entry;
  readonly spot: number;
  readonly forward: number;
  readonly quality?: MarketQuotes['quality'];
  /** The mid's implied deviation for each root of a session, if the market quoted it. */
  readonly marketPace?: number;
  readonly times: number[];
  readonly prices: number[];
  readonly advice: ByAdviser<Advice & { readonly targets: Target[] }>;
}

/** The share of its volatility that is left when the market's usual premium is taken out, by the simplest rule. */
const LESS_PREMIUM = 0.9;

/** The strategies that need no chain. The market's keep the volatility of the entry, and count in trading time. */
function deviationsAt(
  { calendar, time, rivals }: Moment,
  expiry: number,
  marketPace?: number,
): ByAdviser<number> {
  const { seasonal, har } = rivals(expiry);
  const market = marketPace && marketPace * Math.sqrt(tradingTime(calendar, time, expiry));
  return {
    seasonal: Math.sqrt(seasonal),
    har: Math.sqrt(har),
    ...(market && { market, marketLessPremium: LESS_PREMIUM * market }),
  };
}

/** A strategy that is missing keeps its last hedge, as do all the published ones once the chain drops the contract. */
function targetsAt(moment: Moment, { entry, marketPace }: OpenTrade): ByAdviser<Target> {
  const horizon = horizonOf(moment, entry.expiry);
  const atVol = (vol: number): Target => horizon.value(entry, vol * Math.sqrt(horizon.years));
  const deviations = Object.entries(deviationsAt(moment, entry.expiry, marketPace));
  const quote = quoteOf(moment, entry);
  return {
    ...Object.fromEntries(deviations.map(([name, deviation]) => [name, horizon.value(entry, deviation)])),
    ...(quote && {
      model: quote,
      plainDelta: quote.impliedVol === null ? quote : atVol(quote.impliedVol),
      baseline: atVol(quote.blackScholes.vol),
      // After earnings, old quotes give no fair view, and the model's is the best that was published.
      fair: quote.fair ?? quote,
    }),
  };
}

export function rehedge(trade: OpenTrade, moment: Moment, price = moment.spot): void {
  const targets = targetsAt(moment, trade);
  trade.times.push(moment.time);
  trade.prices.push(price);
  for (const [name, own] of Object.entries(trade.advice)) {
    const { delta, gamma } = targets[name as Adviser] ?? own.targets[own.targets.length - 1];
    own.targets.push({ delta, gamma });
  }
}

/** Marks are in the listed style, and trades are held to expiry. Of a call and its put, one at least is not worth exercising early. */
function europeanMark(moment: Moment, entry: Entry, { forward, discount }: Horizon): number {
  const { right, strike, quote } = entry;
  const twin = quoteOf(moment, { ...entry, right: right === 'call' ? 'put' : 'call' })?.mark ?? Infinity;
  return Math.min(quote.mark ?? Infinity, twin + (right === 'call' ? 1 : -1) * discount * (forward - strike));
}

/**
 * Every premium is European, and at the forward that parity gives. The mid keeps its volatility from the moment of
 * the quotes to the bar's end. The hedge opens at the spot behind that forward, so that neither a quote's age nor a
 * dividend that we were not given makes an edge.
 */
export function openTrade(moment: Moment, entry: Entry): OpenTrade {
  const { expiry, quote } = entry;
  const horizon = horizonOf(moment, expiry);
  const { years, forward, ourForward, discount } = horizon;
  const midVol = quote.market?.impliedVol;
  const marketPace = midVol
    ? midVol * Math.sqrt(years / tradingTime(moment.calendar, moment.time, expiry))
    : undefined;
  const deviations = {
    ...deviationsAt(moment, expiry, marketPace),
    baseline: quote.blackScholes.vol * Math.sqrt(years),
  };
  const mark = europeanMark(moment, entry, horizon);
  const model = typeof quote.edge === 'number' ? mark + quote.edge : quote.price;
  const premiums = {
    ...Object.fromEntries(
      Object.entries(deviations).map(([name, each]) => [name, horizon.value(entry, each).price]),
    ),
    model,
    plainDelta: model,
    ...(quote.fair && { fair: mark + quote.fair.edge }),
  };
  const advice = Object.fromEntries(
    Object.entries(premiums).map(([name, premium]) => [name, { premium, targets: [] }]),
  );
  const trade = {
    entry,
    spot: moment.spot,
    forward,
    quality: moment.chain.marketQuality,
    marketPace,
    times: [],
    prices: [],
    advice,
  };
  rehedge(trade, moment, moment.spot + discount * (forward - ourForward));
  return trade;
}
