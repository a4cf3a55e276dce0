import { formatTime } from '@bellwether/market';
import {
  type Advice,
  type Conditions,
  banded,
  kindsBetween,
  outcomesOf,
  saleOf,
} from '../scoring/outcomes.js';
import type { Trade } from '../scoring/trade.js';
import type { Decision } from './decisions.js';
import type { PlannedTrade } from './plan-trades.js';

/** `states` holds the decisions at the entry and at each bar's end before expiry. No trade comes of a late start. */
export function settleTrade(
  states: readonly Decision[],
  lastPrice: number,
  { time, expiry, right, moneyness }: PlannedTrade,
  conditions: Conditions,
): Trade[] {
  const entry = states.at(0);
  // Errors are measured in the baseline's premiums, and a stock that never moved has none.
  if (entry?.time !== time || !(entry.baseline.price > 0)) return [];
  const { spot, strike, learned, baseline } = entry;
  const times = [...states.map((state) => state.time), expiry];
  const sale = saleOf(
    { right, strike },
    times,
    [...states.map((state) => state.spot), lastPrice],
    conditions,
  );
  const adviceOf = (name: Exclude<keyof Decision, 'time' | 'spot' | 'strike'>): Advice => ({
    premium: entry[name].price,
    targets: states.map((state) => state[name]),
  });
  const advice = {
    model: adviceOf('learned'),
    plainDelta: adviceOf('plain'),
    bootstrap: adviceOf('resampled'),
    baseline: adviceOf('baseline'),
    seasonal: adviceOf('seasonal'),
    har: adviceOf('har'),
  };
  return [
    {
      symbol: conditions.symbol,
      time: formatTime(time),
      expiry: formatTime(expiry),
      right,
      moneyness,
      spot,
      strike,
      events: kindsBetween(conditions, time, expiry),
      premium: learned.price,
      hedgeRisk: learned.hedgeRisk,
      hedges: banded(sale, advice.model, baseline.price, conditions),
      outcomes: outcomesOf(sale, advice, baseline.price, conditions),
    },
  ];
}
