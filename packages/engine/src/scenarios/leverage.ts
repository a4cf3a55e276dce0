import { type Strengths, persistence } from '@bellwether/forecast';
import type { PlannedStep } from './schedule.js';

/** How one step moves each part of a path's log volatility: to `kept` × itself + `perChange` × the step's change. */
export interface LeverageStep {
  readonly kept: Strengths;
  readonly perChange: Strengths;
}

export function leverageStep(
  { fast, slow }: Strengths,
  { kind, span, weight }: PlannedStep,
  sessionBars: number,
): LeverageStep {
  const kept = persistence(sessionBars, span);
  // A stretch holds its volatility throughout, so its fast part is set to have the same effect in total.
  const bars =
    kind === 'stretch' ? (1 - kept.fast) / (1 - persistence(sessionBars).fast) / Math.sqrt(span) : 1;
  return {
    kept,
    perChange: {
      fast: (-fast * bars) / Math.sqrt(sessionBars),
      slow: -slow * Math.sqrt(weight / sessionBars),
    },
  };
}

/** The variances and the covariance, over all paths, of the two parts. */
export type LeverageSpread = readonly [fast: number, both: number, slow: number];

export function spreadAfter(
  [fast, both, slow]: LeverageSpread,
  { kept, perChange }: LeverageStep,
): LeverageSpread {
  return [
    kept.fast ** 2 * fast + perChange.fast ** 2,
    kept.fast * kept.slow * both + perChange.fast * perChange.slow,
    kept.slow ** 2 * slow + perChange.slow ** 2,
  ];
}

/** The factor by which that spread raises the paths' mean variance, taking it to be normal. */
export function varianceGain([fast, both, slow]: LeverageSpread): number {
  return Math.exp(2 * (fast + 2 * both + slow));
}
