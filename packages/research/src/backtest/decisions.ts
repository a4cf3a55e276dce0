import { blackScholes } from '@bellwether/core-math';
import {
  IMITATORS,
  type Outlook,
  type Settings,
  YEAR_MS,
  type ReadyOutlook,
  baselineVolatility,
  readyOutlook,
  toScenarios,
} from '@bellwether/engine';
import { BAR_MS } from '@bellwether/feed';
import type { LearnedOption } from '@bellwether/rl-pricer';
import { type OperatorFunction, concatMap, connect, map, pipe, scan, zip } from 'rxjs';
import type { Target } from './settle.js';

/** Paths are simulated afresh after this many bars for each session left, and either side of a night. */
const BARS_BETWEEN_REPRICINGS = 3;
/** The nudge, relative to spot, that gives the slope of a learned hedge. */
const NUDGE = 1e-4;

export type Warm = ReadyOutlook;
type Valuation = Target & { readonly price: number };

/** What each strategy makes of a trade at one bar's end. */
export interface Decision {
  readonly time: number;
  readonly spot: number;
  readonly settings: Settings;
  readonly learned: Valuation & { readonly hedgeRisk: number };
  readonly resampled: Valuation;
  readonly baseline: Valuation;
}

export function whenWarm(): OperatorFunction<Outlook, Warm> {
  return concatMap((outlook) => {
    const ready = readyOutlook(outlook);
    return ready ? [ready] : [];
  });
}

/** Reprices now and then, and in between reads the hedge off the last learned hedge function. */
function learnedHedges(strike: number, expiry: number): OperatorFunction<Warm, Decision['learned']> {
  type Learned = { option: LearnedOption; time: number; due: number; now: Target };
  function rehedge(last: Learned | undefined, { scenarios, fit: { time, spot, today } }: Warm): Learned {
    if (last && time < last.due) {
      const at = (price: number): number => last.option.hedgeAt((time - last.time) / BAR_MS, price);
      const gamma = (at(spot * (1 + NUDGE)) - at(spot * (1 - NUDGE))) / (2 * NUDGE * spot);
      return { ...last, now: { delta: at(spot), gamma } };
    }
    const [option] = scenarios.expiry(expiry).price([{ right: 'call', strike }]);
    const daysLeft = Math.ceil((expiry - time) / 86_400_000);
    const due = Math.min(time + BARS_BETWEEN_REPRICINGS * daysLeft * BAR_MS, today.session.close);
    return { option, time, due, now: option };
  }
  return pipe(
    scan<Warm, Learned, undefined>(rehedge, undefined),
    map(({ option: { price, hedgeRisk }, now: { delta, gamma } }) => ({ price, hedgeRisk, delta, gamma })),
  );
}

/** From the outlooks of one trade's life. The ablation shares their fits, and differs in its imitator alone. */
export function decisions(strike: number, expiry: number): OperatorFunction<Warm, Decision> {
  return connect((outlooks) =>
    zip(
      outlooks,
      outlooks.pipe(learnedHedges(strike, expiry)),
      outlooks.pipe(
        map(({ model }) => ({ ...model, imitator: IMITATORS.bootstrap })),
        toScenarios(),
        whenWarm(),
        learnedHedges(strike, expiry),
      ),
    ).pipe(
      map(([{ model, fit }, learned, resampled]) => {
        const [{ time, spot }, { settings }] = [fit, model];
        const vol = baselineVolatility(model, fit, expiry);
        const years = (expiry - time) / YEAR_MS;
        const baseline = blackScholes({ right: 'call', spot, strike, years, vol, rate: settings.rate });
        return { time, spot, settings, learned, resampled, baseline };
      }),
    ),
  );
}
