import type { Settings } from '@bellwether/engine';
import { type MarketEvent, YEAR_MS, formatTime } from '@bellwether/market';
import type { Right } from '@bellwether/rl-pricer';
import type { Decision } from './decisions.js';
import type { PlannedTrade } from './plan-trades.js';
import { type Outcome, type Position, type Target, hedgeWithinBand, settle } from './settle.js';
import type { ByStrategy } from './strategies.js';

/** One European option, sold and hedged to expiry. */
export interface Trade {
  readonly symbol: string;
  readonly time: string;
  readonly expiry: string;
  readonly right: Right;
  readonly moneyness: number;
  readonly spot: number;
  readonly strike: number;
  /** The kinds of the given events that fell within it. */
  readonly events: readonly MarketEvent['kind'][];
  readonly premium: number;
  readonly hedgeRisk: number;
  /** The stock held from each bar's end to the next, from the entry on. */
  readonly hedges: readonly number[];
  readonly outcomes: ByStrategy<Outcome>;
}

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

function positionOf(
  states: readonly Decision[],
  lastPrice: number,
  { right, time, expiry }: PlannedTrade,
  conditions: Conditions,
): Position {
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
  const resampled = states.map((state) => state.resampled);
  const baseline = states.map((state) => state.baseline);

  const position = positionOf(states, lastPrice, trade, conditions);
  const { riskAversion = 0 } = settings;
  const aversion = riskAversion > 0 ? riskAversion : AVERSION_PER_PREMIUM / entry.baseline.price;
  const deltas = (targets: readonly Target[]): number[] => targets.map(({ delta }) => delta);
  const banded = (targets: readonly Target[]): number[] => hedgeWithinBand(position, targets, aversion);
  const { price: premium, hedgeRisk } = entry.learned;
  const nothing = states.map(() => 0);
  const outcomes = {
    model: settle(position, premium, banded(learned)),
    ...(cost > 0 && { modelWithoutBand: settle(position, premium, deltas(learned)) }),
    bootstrap: settle(position, entry.resampled.price, banded(resampled)),
    baseline: settle(position, entry.baseline.price, deltas(baseline)),
    ...(cost > 0 && { whalleyWilmott: settle(position, entry.baseline.price, banded(baseline)) }),
    unhedged: settle(position, premium, nothing),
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
