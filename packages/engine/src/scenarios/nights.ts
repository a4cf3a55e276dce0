import type { Volatility } from '../volatility/volatility.js';
import { NORMAL_OUTCOMES, outcomesOf, withUnitVariance } from './outcomes.js';

/** Until this many nights are known, they are taken as normal, and a typical one counts as one more. */
const ENOUGH_NIGHTS = 5;
/** A typical night's variance, as a share of a session's. */
const TYPICAL_NIGHT = 0.3;

/**
 * A night's variance in average bars, and its outcomes with variance 1. Each past night is drawn as often up as
 * down, which leaves no drift. Weekends share the pool: in the stocks studied they were no wilder than other nights.
 */
export function nightDistribution({ nights, sessionBars }: Volatility): {
  bars: number;
  outcomes: Float32Array;
} {
  const sumOfSquares = nights.reduce((sum, night) => sum + night ** 2, 0);
  if (nights.length < ENOUGH_NIGHTS) {
    return {
      bars: (sumOfSquares + TYPICAL_NIGHT * sessionBars) / (nights.length + 1),
      outcomes: NORMAL_OUTCOMES,
    };
  }
  const bothWays = [...nights, ...nights.map((night) => -night)];
  return { bars: sumOfSquares / nights.length, outcomes: withUnitVariance(outcomesOf(bothWays)) };
}
