import { memoise } from '@bellwether/core-math';
import { type MarketQuotes, YEAR_MS } from '@bellwether/market';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { quoteHeld } from '../risk/held-quotes.js';
import type { OptionHolding } from '../risk/holdings.js';
import { type Leg, legsOf } from '../risk/legs.js';
import type { View } from '../risk/risk.js';
import type { Print } from '../terms/inputs.js';
import { compactSnapshots } from '../terms/snapshots.js';
import { type PastPrices, paidBetween } from './past-prices.js';
import { type Earned, type Moment, type WalkedOption, valueAt, walk } from './walk.js';

/** An option's story from the start to the newest bar, or to its expiry. Money is per share of today. */
export interface OptionThen {
  readonly price: number;
  /** Whether that price rests on the market's quotes. */
  readonly isMarked: boolean;
  readonly walked: WalkedOption;
  readonly earned: Earned;
  /** Where the walk has come to, and where a later price would take it. */
  readonly last: Moment;
  readonly momentAt: (print: Print) => Moment;
}

/** An option as Black-Scholes sees it at a time, on the model's carry or the market's. */
export function asWalked(
  { model }: ReadyOutlook,
  { option, quote, implied }: Leg,
  time: number,
): WalkedOption {
  const { right, strike, expiry } = option;
  const { vol, rate, dividend } = implied ?? {
    vol: quote.impliedVol ?? 0,
    rate: model.settings.rate,
    dividend: model.settings.yield,
  };
  return { right, strike, expiry, variance: (vol ** 2 * (expiry - time)) / YEAR_MS, rate, dividend };
}

/** What a price owes to the market's quotes putting the stock `gap` away from the bars. It is a move, and so delta's. */
export function worthOfGap(option: WalkedOption, moment: Moment, gap: number): number {
  return gap === 0
    ? 0
    : valueAt(option, { ...moment, spot: moment.spot + gap }).price - valueAt(option, moment).price;
}

/** The stock less the worth of its dividends from `time` to an expiry. */
export function riskySpot(
  { model }: ReadyOutlook,
  past: PastPrices,
  { time, price }: Print,
  expiry: number,
): number {
  const carry = model.settings.yield - model.settings.rate;
  return past.dividends.reduce(
    (spot, paid) =>
      time <= paid.time && paid.time < expiry
        ? spot - paid.amount * Math.exp((carry * (paid.time - time)) / YEAR_MS)
        : spot,
    price,
  );
}

/** Prices today's options as they were at the start, on their terms of that time, and walks them along the bars since. */
export function optionsThen(
  start: ReadyOutlook,
  past: PastPrices,
  holdings: readonly OptionHolding[],
  view: View,
  snapshots: readonly MarketQuotes[],
): OptionThen[] {
  const from = start.fit.time;
  const until = past.closes[past.closes.length - 1].time;
  const then = snapshots.length > 0 ? { ...start, snapshots: compactSnapshots(snapshots) } : start;
  // A vendor may have adjusted the bars for a later split already.
  const seen = Math.log(start.fit.spot / past.closes[0].price);
  const scale = Math.abs(seen - Math.log(past.splitRatio)) < Math.abs(seen) ? past.splitRatio : 1;
  const listed = holdings.map((holding) => {
    const { option } = holding;
    const strike = scale * (option.strike + paidBetween(past.specials, from, Math.min(until, option.expiry)));
    return { ...holding, option: { ...option, strike, contract: { ...option.contract, strike } } };
  });
  const { quotes } = quoteHeld(
    then,
    listed.map(({ option }) => option),
  );
  const momentsTo = memoise((expiry: number) => {
    const whole = start.scenarios.variance(from, expiry);
    // A special dividend lowers the strike as much as the stock, so the walk leaves both as they were.
    const momentAt = (print: Print): Moment => ({
      time: print.time,
      spot: riskySpot(start, past, print, expiry) + paidBetween(past.specials, from, print.time),
      varianceLeft: whole > 0 ? start.scenarios.variance(print.time, expiry) / whole : 0,
    });
    return { momentAt, moments: past.closes.filter(({ time }) => time <= expiry).map(momentAt) };
  });
  return legsOf(then, listed, quotes, view).map((leg) => {
    const walked = { ...asWalked(start, leg, from), strike: leg.option.strike / scale };
    const { momentAt, moments } = momentsTo(leg.option.expiry);
    const last = moments[moments.length - 1];
    const earned = walk(walked, moments);
    const gap = leg.implied ? (leg.implied.spot - start.fit.spot) / scale : 0;
    return {
      price: leg.price / scale,
      isMarked: !!leg.implied,
      walked,
      earned: { ...earned, delta: earned.delta - worthOfGap(walked, moments[0], gap) },
      last,
      momentAt,
    };
  });
}
