import type { Settings } from '@bellwether/engine';
import { type MarketEvent, YEAR_MS, formatTime } from '@bellwether/market';
import { type Outcome, type Sale, type Target, hedgeWithinBand, settle } from '../scoring/settle.js';
import type { Trade } from '../scoring/trade.js';
import type { Decision } from './decisions.js';
import type { PlannedTrade } from './plan-trades.js';

/** What all the trades of a symbol share. */
export interface Conditions {
  readonly symbol: string;
  readonly settings: Settings;
  readonly events: readonly MarketEvent[];
  /** The cost of trading, as a share of the value traded. */
  readonly cost: number;
}

/** Unless one is set, the bands' risk aversion is this over the baseline's premium: about 1 over the hedge's risk. */
const AVERSION_PER_PREMIUM = 4;

function eventsBetween({ events }: Conditions, from: number, until: number): MarketEvent[] {
  return events.filter(({ time }) => from <= time && time < until);
}

function saleOf(
  states: readonly Decision[],
  lastPrice: number,
  { right, time, expiry }: PlannedTrade,
  conditions: Conditions,
): Sale {
  const { settings, cost } = conditions;
  const times = [...states.map((state) => state.time), expiry];
  const prices = [...states.map(({ spot }) => spot), lastPrice];
  const dividends = times.map((until, bar) => {
    const from = times[Math.max(bar - 1, 0)];
    return eventsBetween(conditions, from, until).reduce(
      (cash, { kind, value = 0 }) => (kind === 'dividend' ? cash + value : cash),
      prices[bar] * Math.expm1((settings.yield * (until - from)) / YEAR_MS),
    );
  });
  const discounts = times.map((then) => Math.exp((-settings.rate * (then - time)) / YEAR_MS));
  return { right, strike: states[0].strike, prices, dividends, discounts, cost };
}

/** `states` holds the decisions at the entry and at each bar's end before expiry. No trade comes of a late start. */
export function settleTrade(
  states: readonly Decision[],
  lastPrice: number,
  trade: PlannedTrade,
  conditions: Conditions,
): Trade[] {
  const { time, expiry, right, moneyness } = trade;
  const { symbol, settings, cost } = conditions;
  const entry = states.at(0);
  // Errors are measured in the baseline's premiums, and a stock that never moved has none.
  if (entry?.time !== time || !(entry.baseline.price > 0)) return [];
  const learned = states.map((state) => state.learned);
  const baseline = states.map((state) => state.baseline);

  const sale = saleOf(states, lastPrice, trade, conditions);
  const { riskAversion = 0 } = settings;
  const aversion = riskAversion > 0 ? riskAversion : AVERSION_PER_PREMIUM / entry.baseline.price;
  const deltas = (targets: readonly Target[]): number[] => targets.map(({ delta }) => delta);
  const banded = (targets: readonly Target[]): number[] => hedgeWithinBand(sale, targets, aversion);
  const { price: premium, hedgeRisk } = entry.learned;
  const rival = (name: 'plain' | 'resampled' | 'seasonal' | 'har' | 'baseline'): Outcome =>
    settle(sale, entry[name].price, banded(states.map((state) => state[name])));
  const nothing = states.map(() => 0);
  const outcomes = {
    model: settle(sale, premium, banded(learned)),
    ...(cost > 0 && { modelWithoutBand: settle(sale, premium, deltas(learned)) }),
    plainDelta: rival('plain'),
    bootstrap: rival('resampled'),
    baseline: settle(sale, entry.baseline.price, deltas(baseline)),
    ...(cost > 0 && { whalleyWilmott: rival('baseline') }),
    seasonal: rival('seasonal'),
    har: rival('har'),
    unhedged: settle(sale, premium, nothing),
  };
  return [
    {
      symbol,
      time: formatTime(time),
      expiry: formatTime(expiry),
      right,
      moneyness,
      spot: entry.spot,
      strike: entry.strike,
      events: [...new Set(eventsBetween(conditions, time, expiry).map(({ kind }) => kind))],
      premium,
      hedgeRisk,
      hedges: banded(learned),
      outcomes,
    },
  ];
}
