import type { Volatility } from './volatility.js';
import { winsorise } from './winsorise.js';

/** A night is measured against the forecast for this many sessions after its eve. */
export const NIGHT_HORIZON = 0.5;
/** The pooled night weighs as much as this many of a symbol's own, or as one where volatility does not cluster. */
const PRIOR_NIGHTS = 25;

/** An ordinary night's variance, in average bars. `tail` gives back what winsorising takes from the mean. */
export function nightVariance({
  nights,
  coefficients: { night },
  clustering,
  sessionBars,
}: Pick<Volatility, 'nights' | 'coefficients' | 'clustering' | 'sessionBars'>): number {
  const own = winsorise(nights).reduce((sum, each) => sum + each ** 2, 0) * night.tail ** clustering;
  const prior = Math.max(clustering * PRIOR_NIGHTS, 1);
  return (own + prior * night.share * sessionBars) / (nights.length + prior);
}

const DAY_MS = 86_400_000;

/** A holiday counts as a weekend. */
export const isWeekendNight = (closedMs: number): boolean => closedMs > DAY_MS;

/** A night's variance over that of a weekday's. */
export function nightLength({ coefficients, clustering }: Volatility, closedMs: number): number {
  return isWeekendNight(closedMs) ? coefficients.night.weekend ** clustering : 1;
}
