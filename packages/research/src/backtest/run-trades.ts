import { blackScholes } from '@bellwether/core-math';
import { type Model, YEAR_MS, baselineVolatility, createScenarios, observe } from '@bellwether/engine';
import { BAR_MS, type Bar, formatTime } from '@bellwether/feed';
import type { LearnedOption } from '@bellwether/rl-pricer';
import type { PlannedTrade } from './plan-trades.js';
import { type Outcome, type Position, type Target, hedgeWithinBand, settle } from './settle.js';
import type { ByStrategy } from './strategies.js';

/** One call, sold at the money and hedged to expiry. */
export interface Trade {
  readonly time: string;
  readonly expiry: string;
  readonly strike: number;
  readonly premium: number;
  readonly hedgeRisk: number;
  /** The stock held from each bar's end to the next, from the entry on. */
  readonly hedges: readonly number[];
  readonly outcomes: ByStrategy<Outcome>;
}

/** Paths are simulated afresh after this many bars for each session left, and either side of a night. */
const BARS_BETWEEN_REPRICINGS = 3;
/** Unless one is set, the bands' risk aversion is this over the baseline's premium: about 1 over the hedge's risk. */
const AVERSION_PER_PREMIUM = 4;
/** The nudge, relative to spot, that gives the slope of a learned hedge. */
const NUDGE = 1e-4;

type Fit = NonNullable<Model['fit']>;

/** Reprices now and then, and in between reads the hedge off the last learned hedge function. */
function learnedHedger(
  source: 'imitation' | 'bootstrap',
  strike: number,
  expiry: number,
): (model: Model, fit: Fit) => LearnedOption {
  let last: { option: LearnedOption; time: number; due: number } | undefined;
  return (model, fit) => {
    const { time, spot, today } = fit;
    if (last && time < last.due) {
      const { option } = last;
      const step = (time - last.time) / BAR_MS;
      const slope =
        (option.hedgeAt(step, spot * (1 + NUDGE)) - option.hedgeAt(step, spot * (1 - NUDGE))) /
        (2 * NUDGE * spot);
      return { ...option, delta: option.hedgeAt(step, spot), gamma: slope };
    }
    const [option] = createScenarios(model, fit, source)
      .expiry(expiry)
      .price([{ right: 'call', strike }]);
    const daysLeft = Math.ceil((expiry - time) / 86_400_000);
    last = {
      option,
      time,
      due: Math.min(time + BARS_BETWEEN_REPRICINGS * daysLeft * BAR_MS, today.session.close),
    };
    return option;
  };
}

function baselineCall(model: Model, fit: Fit, strike: number, expiry: number): Target & { price: number } {
  const years = (expiry - fit.time) / YEAR_MS;
  const vol = baselineVolatility(model, fit, expiry);
  return blackScholes({ right: 'call', spot: fit.spot, strike, years, vol, rate: model.settings.rate });
}

/** `states` holds the model at the entry and at each bar's end before expiry. */
function runTrade(
  states: readonly { model: Model; fit: Fit }[],
  lastPrice: number,
  { time, expiry }: PlannedTrade,
  cost: number,
): Trade[] {
  const { rate, riskAversion } = states[0].model.settings;
  const strike = states[0].fit.spot;
  const baseline = states.map(({ model, fit }) => baselineCall(model, fit, strike, expiry));
  // Errors are measured in the baseline's premiums, and a stock that never moved has none.
  if (baseline[0].price === 0) return [];
  const [learned, resampled] = (['imitation', 'bootstrap'] as const).map((source) => {
    const hedger = learnedHedger(source, strike, expiry);
    return states.map(({ model, fit }) => hedger(model, fit));
  });

  const position: Position = {
    strike,
    prices: [...states.map(({ fit }) => fit.spot), lastPrice],
    discounts: [...states.map(({ fit }) => fit.time), expiry].map((then) =>
      Math.exp((-rate * (then - time)) / YEAR_MS),
    ),
    cost,
  };
  const aversion =
    riskAversion !== undefined && riskAversion > 0 ? riskAversion : AVERSION_PER_PREMIUM / baseline[0].price;
  const deltas = (targets: readonly Target[]): number[] => targets.map(({ delta }) => delta);
  const banded = (targets: readonly Target[]): number[] => hedgeWithinBand(position, targets, aversion);
  const { price: premium, hedgeRisk } = learned[0];
  const outcomes = {
    model: settle(position, premium, banded(learned)),
    ...(cost > 0 && { modelWithoutBand: settle(position, premium, deltas(learned)) }),
    bootstrap: settle(position, resampled[0].price, banded(resampled)),
    baseline: settle(position, baseline[0].price, deltas(baseline)),
    ...(cost > 0 && { whalleyWilmott: settle(position, baseline[0].price, banded(baseline)) }),
    unhedged: settle(
      position,
      premium,
      states.map(() => 0),
    ),
  };
  return [
    {
      time: formatTime(time),
      expiry: formatTime(expiry),
      strike,
      premium,
      hedgeRisk,
      hedges: banded(learned),
      outcomes,
    },
  ];
}

/** Walks the engine's own fold through the trades. The model is never shown a bar that has not ended. */
export function runTrades(
  start: Model,
  bars: readonly Bar[],
  trades: readonly PlannedTrade[],
  cost: number,
): Trade[] {
  let model = start;
  return trades.flatMap((trade) => {
    const between = (after: number, until: number): Bar[] =>
      bars.filter(({ time }) => after <= time && time < until);
    const held = between(trade.time, trade.expiry);
    const batches = [between(model.time ?? -Infinity, trade.time), ...held.slice(0, -1).map((bar) => [bar])];
    const states = batches.flatMap((batch) => {
      model = observe(model, batch);
      return model.fit ? { model, fit: model.fit } : [];
    });
    const wasWarm = states.length === batches.length;
    return wasWarm ? runTrade(states, held[held.length - 1].close, trade, cost) : [];
  });
}
