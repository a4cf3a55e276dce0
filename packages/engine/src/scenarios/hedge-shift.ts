import { type Strengths, type Volatility, leverageOf } from '@bellwether/forecast';
import { type LeverageStep, leverageStep } from './leverage.js';
import { type PlannedStep, wholeVariance } from './schedule.js';

/**
 * The share of the shift that a hedge takes. The leverage effect is hard to measure and changes with the year. Half
 * keeps three quarters of the gain if the estimate is right, and loses nothing if it is twice too large.
 */
const TRUSTED = 0.5;
/** A first step counts as at least this share of the mean for its weight, or a still one would seem to move volatility without limit. */
const LEAST_VARIANCE = 0.25;

/** The covariance of some move with each part of log volatility, one step on. `own` is that with the step's change. */
function carried(before: Strengths, { kept, perChange }: LeverageStep, own: number): Strengths {
  return {
    fast: kept.fast * before.fast + own * perChange.fast,
    slow: kept.slow * before.slow + own * perChange.slow,
  };
}

/**
 * Takes each session's steps in turn, and returns what to add to d1 for an expiry at their end.
 *
 * A rise moves an option's implied volatility in two ways. The leverage effect lowers the volatility to come, and the
 * strike slides up the skew, which is that same effect averaged over the option's life. The hedge of least risk is
 * Black-Scholes' delta plus vega times their sum, and to first order that is a shift in d1, alike for all strikes.
 */
export function hedgeShifts(volatility: Volatility): (steps: readonly PlannedStep[]) => number {
  const leverage = leverageOf(volatility);
  let first: PlannedStep | undefined;
  let withFirst: Strengths = { fast: 0, slow: 0 };
  let withAll = withFirst;
  let variance = 0;
  let weight = 0;
  let response = 0;
  let skew = 0;
  return (steps) => {
    first ??= steps[0];
    for (const step of steps) {
      variance += wholeVariance(step);
      weight += step.weight;
      response += step.variance * (withFirst.fast + withFirst.slow);
      skew += step.variance * (withAll.fast + withAll.slow);
      const effect = leverageStep(leverage, step, volatility.sessionBars);
      withFirst = carried(withFirst, effect, step === first ? 1 : 0);
      withAll = carried(withAll, effect, Math.sqrt(step.variance));
    }
    const deviation = Math.sqrt(
      Math.max(first.variance, (LEAST_VARIANCE * first.weight * variance) / weight),
    );
    // News moves the price and not volatility, so it dilutes the first step's effect.
    const perReturn = first.variance / wholeVariance(first) / deviation;
    return (TRUSTED * (response * perReturn - skew / variance)) / Math.sqrt(variance) || 0;
  };
}
