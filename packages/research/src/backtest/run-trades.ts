import { type ModelOptions, YEAR_MS, toOutlooks } from '@bellwether/engine';
import { BAR_MS, type Bar, formatTime } from '@bellwether/feed';
import {
  EMPTY,
  type Observable,
  concatMap,
  distinctUntilChanged,
  firstValueFrom,
  from,
  groupBy,
  mergeMap,
  toArray,
} from 'rxjs';
import { type Decision, type Warm, decisions, whenWarm } from './decisions.js';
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

/** Unless one is set, the bands' risk aversion is this over the baseline's premium: about 1 over the hedge's risk. */
const AVERSION_PER_PREMIUM = 4;

/** `states` holds the decisions at the entry and at each bar's end before expiry. */
function settleTrade(
  states: readonly Decision[],
  lastPrice: number,
  { time, expiry }: PlannedTrade,
  cost: number,
): Trade[] {
  const [
    {
      settings: { rate, riskAversion },
      spot: strike,
      ...entry
    },
  ] = states;
  // Errors are measured in the baseline's premiums, and a stock that never moved has none.
  if (entry.time !== time || entry.baseline.price === 0) return [];
  const learned = states.map((state) => state.learned);
  const resampled = states.map((state) => state.resampled);
  const baseline = states.map((state) => state.baseline);

  const position: Position = {
    strike,
    prices: [...states.map(({ spot }) => spot), lastPrice],
    discounts: [...states.map((state) => state.time), expiry].map((then) =>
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

/** Runs the symbol's pipeline through the trades. It is never shown a bar that has not ended. */
export function runTrades(
  options: ModelOptions,
  bars: readonly Bar[],
  trades: readonly PlannedTrade[],
  cost: number,
): Promise<Trade[]> {
  const between = (from: number, to: number): Bar[] => bars.filter(({ time }) => from <= time && time < to);
  const closeAt = (end: number): number => between(end - BAR_MS, end)[0].close;
  const inputs = trades.flatMap(({ time, expiry }, index) => [
    between(index > 0 ? trades[index - 1].expiry - BAR_MS : -Infinity, time),
    ...between(time, expiry - BAR_MS),
  ]);
  const settled = (trade: PlannedTrade, outlooks: Observable<Warm>): Observable<Trade> =>
    outlooks.pipe(
      decisions(closeAt(trade.time), trade.expiry),
      toArray(),
      concatMap((states) => settleTrade(states, closeAt(trade.expiry), trade, cost)),
    );

  return firstValueFrom(
    from(inputs).pipe(
      toOutlooks(options),
      whenWarm(),
      distinctUntilChanged((a, b) => a.fit.time === b.fit.time),
      groupBy(({ fit }) => trades.find(({ time, expiry }) => time <= fit.time && fit.time < expiry)),
      mergeMap((outlooks) => (outlooks.key ? settled(outlooks.key, outlooks) : EMPTY)),
      toArray(),
    ),
  );
}
