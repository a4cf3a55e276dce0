import { mean } from '@bellwether/core-math';
import { type Average, NO_AVERAGE, average } from './averages.js';
import type { Coefficients } from './coefficients.js';
import type { VarianceCurve } from './forecast.js';
import type { Volatility } from './volatility.js';
import { clamp } from './winsorise.js';

const HALF_LIFE_SESSIONS = 20;
/** The pooled volatility of volatility weighs as much as this many of a symbol's own sessions. */
const PRIOR_SESSIONS = 5;
/** No session misses by more than this in log volatility, and no estimate passes the second. */
const MAX_MISS = 1;
const MAX_VOLATILITY_OF_VOLATILITY = 0.6;
/** What fat tails and the leverage effect alone add to a squared miss, times the steps in the session. */
const CHANCE = 1.5;
/** Where a forecast is read, in sessions ahead, for its mean over the session. */
const THIRDS = [1 / 6, 1 / 2, 5 / 6];

/** The session so far, beside the variance of an average bar that was forecast at its start. */
interface Running {
  readonly forecast: number;
  readonly squares: number;
  readonly exposure: number;
  readonly steps: number;
  readonly bars: number;
}

/** How far each session's log volatility has been from its forecast. */
export interface Misses {
  /** Of the squared misses, less what chance explains. */
  readonly squared: Average;
  readonly running?: Running;
}

export const NO_MISSES: Misses = { squared: NO_AVERAGE };

/** Takes in a step's squared return and its weight in average bars. */
export function afterSquare(
  { squared, running }: Misses,
  { square, exposure, span }: { square: number; exposure: number; span: number },
  forecast: VarianceCurve,
  sessionBars: number,
): Misses {
  const next = {
    forecast: running?.forecast ?? mean(THIRDS.map(forecast)),
    squares: (running?.squares ?? 0) + square,
    exposure: (running?.exposure ?? 0) + exposure,
    steps: (running?.steps ?? 0) + 1,
    bars: (running?.bars ?? 0) + span,
  };
  // A session's first bar belongs to the night, and some vendors have none for its closing auction.
  if (next.bars < sessionBars - 2) return { squared, running: next };
  const miss = clamp(Math.log(next.squares / next.exposure / next.forecast) / 2, MAX_MISS);
  return { squared: average(squared, miss ** 2 - CHANCE / next.steps, 1 / HALF_LIFE_SESSIONS) };
}

/**
 * The pooled errors in log volatility, raised where the symbol's own forecasts have missed by more. They are never
 * lowered: large misses are rare, so a few quiet weeks say little.
 */
export function volatilityOfVolatilityOf({
  misses: { squared },
  coefficients,
  clustering,
}: Volatility): Coefficients['volatilityOfVolatility'] {
  const { lasting, session } = coefficients.volatilityOfVolatility;
  const pooled = lasting ** 2 + session ** 2;
  const own = (squared.weight * squared.value + PRIOR_SESSIONS * pooled) / (squared.weight + PRIOR_SESSIONS);
  const raised = Math.min(own, MAX_VOLATILITY_OF_VOLATILITY ** 2);
  const scale = clustering * (raised > pooled && pooled > 0 ? Math.sqrt(raised / pooled) : 1);
  return { lasting: scale * lasting, session: scale * session };
}
