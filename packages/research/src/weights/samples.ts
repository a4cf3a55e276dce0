import { blackScholes } from '@bellwether/core-math';
import {
  type ModelOptions,
  type Opinions,
  fairDeviation,
  hedgeShift,
  readyOutlook,
  valuationsOf,
  weightsOf,
} from '@bellwether/engine';
import type { FairWeights } from '@bellwether/forecast';
import { BAR_MS } from '@bellwether/market';
import type { ScoringTerms } from '../chains/entries.js';
import { type QuotedHistory, walkQuotes } from '../chains/walk-quotes.js';
import { outcomeOf } from '../scoring/ratios.js';
import type { Outcome } from '../scoring/settle.js';
import type { Trade } from '../scoring/trade.js';

/** What the fair view of one strike was made from, at one hedge. */
interface Step {
  readonly time: number;
  readonly spot: number;
  readonly forward: number;
  readonly opinions: Opinions;
}

/** A trade, with enough of its inputs to give the fair view's outcome under any weights in closed form. */
export interface Sample {
  readonly trade: Trade;
  readonly steps: readonly Step[];
  readonly lastPrice: number;
  /** What no weight moves, such as carry, and a put's difference from its call. */
  readonly offset: Money;
}

type Money = Pick<Outcome, 'premium' | 'hedgingCost'>;

function moneyUnder({ trade: { strike }, steps, lastPrice, offset }: Sample, weights: FairWeights): Money {
  let { premium, hedgingCost } = offset;
  for (const [index, { spot, forward, opinions }] of steps.entries()) {
    const vol = fairDeviation(opinions, weights);
    if (index === 0) premium += blackScholes({ right: 'call', spot: forward, strike, years: 1, vol }).price;
    const shifted = forward * hedgeShift(opinions, vol, weights);
    const { delta } = blackScholes({ right: 'call', spot: shifted, strike, years: 1, vol });
    hedgingCost -= delta * ((steps.at(index + 1)?.spot ?? lastPrice) - spot);
  }
  return { premium, hedgingCost };
}

/** The trade, with the fair view's premium and hedging cost as other weights would have made them. */
export function tradeUnder(sample: Sample, weights: FairWeights): Trade {
  const { trade } = sample;
  const fair = { ...outcomeOf(trade, 'fair'), ...moneyUnder(sample, weights) };
  return { ...trade, outcomes: { ...trade.outcomes, fair } };
}

/** A symbol's trades outside earnings. One jump in a dozen days would set every weight. */
export function samplesOf(options: ModelOptions, history: QuotedHistory, terms: ScoringTerms): Sample[] {
  const seen = new Map<string, Map<number, Step>>();
  const trades = walkQuotes(options, history, terms, ({ quotes }, outlook) => {
    const ready = readyOutlook(outlook);
    if (!ready) return;
    const { time, spot } = ready.fit;
    const valuations = valuationsOf(
      ready,
      'fair',
      quotes.reduce((last, { expiry }) => Math.max(last, Date.parse(expiry)), 0),
    );
    for (const { expiry, strike } of quotes) {
      const valuation = valuations.get(Date.parse(expiry));
      if (!valuation) continue;
      const key = `${expiry} ${strike}`;
      const steps = seen.get(key) ?? new Map<number, Step>();
      seen.set(
        key,
        steps.set(time, { time, spot, forward: valuation.forward, opinions: valuation.opinions(strike) }),
      );
    }
  });
  const closes = new Map(history.bars.map(({ time, close }) => [time + BAR_MS, close]));
  return trades.flatMap((trade) => {
    const { time, expiry, strike, events, candidate } = trade;
    const steps = [...(seen.get(`${expiry} ${strike}`)?.values() ?? [])].filter(
      (step) => step.time >= Date.parse(time),
    );
    if (candidate || events.includes('earnings') || steps.length === 0) return [];
    const lastPrice = closes.get(Date.parse(expiry)) ?? closes.get(Date.parse(expiry) - BAR_MS) ?? NaN;
    const sample = { trade, steps, lastPrice, offset: { premium: 0, hedgingCost: 0 } };
    const whole = outcomeOf(trade, 'fair');
    const moved = moneyUnder(sample, weightsOf(options));
    return {
      ...sample,
      offset: { premium: whole.premium - moved.premium, hedgingCost: whole.hedgingCost - moved.hedgingCost },
    };
  });
}
