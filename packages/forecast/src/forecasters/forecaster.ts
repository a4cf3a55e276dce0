import type { Calendar } from '@bellwether/market';
import type { Day } from '../history/day.js';

/** One step of the simulated paths. Times are epoch milliseconds. */
export interface FutureStep {
  /** A night runs from a close to the end of the next first bar. Far sessions take several bars in one step. */
  readonly kind: 'night' | 'trading';
  readonly start: number;
  readonly end: number;
  /** The variance of its log return by the built-in forecast, to use, adjust or ignore. */
  readonly variance: number;
}

/** What is known at the newest bar. */
export interface ForecastBasis {
  readonly calendar: Calendar;
  /** The end of the newest bar. */
  readonly time: number;
  /** Oldest first, up to that bar. */
  readonly days: readonly Day[];
}

/**
 * The size of moves: at each bar, a function that gives the variance of any future step's log return. It must be a
 * function of what it is handed, or a restart would change the prices.
 */
export type Forecaster = (basis: ForecastBasis) => (step: FutureStep) => number;
