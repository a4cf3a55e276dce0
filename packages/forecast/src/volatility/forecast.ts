import type { Average } from './averages.js';
import { HORIZONS, TERMS, type Term } from './coefficients.js';
import { leverageOf } from './leverage.js';
import type { Volatility } from './volatility.js';

/** A run of flat bars, as in a halt, says no more than that activity has fallen to this share. */
const MIN_RATIO = 0.05;
/** Standard errors that are put down to chance. */
const CHANCE = 3.5;
/** What the open said counts half after this many bars, which by then speak for themselves. */
const OPENING_BARS = 8;

/** A coefficient holds at the middle of its window. */
const KNOTS = HORIZONS.map((end, index) => (end + (HORIZONS[index - 1] ?? 0)) / 2);

function logRatio(fast: Average, slow: Average): number {
  return slow.value > 0 ? Math.log(Math.max(fast.value / slow.value, MIN_RATIO)) : 0;
}

/** The regressors of log variance: activity at each time scale over the next, recent selling, and the open. */
export function termsOf(volatility: Volatility): Record<Term, number> {
  const { averages, leverage, open, bars } = volatility;
  const { minutes, hours, days, weeks, months } = averages;
  const { fast, slow } = leverageOf(volatility);
  const freshness = OPENING_BARS / (OPENING_BARS + bars - open.bars);
  return {
    constant: 1,
    minutes: logRatio(minutes, hours),
    hours: logRatio(hours, days),
    days: logRatio(days, weeks),
    weeks: logRatio(weeks, months),
    fastLeverage: -fast * leverage.fast.returns,
    slowLeverage: -slow * leverage.slow.returns,
    gap: freshness * Math.log1p(open.gap ** 2 / 4),
    opening: freshness * open.surprise,
  };
}

/** From 0 to 1. Even a symbol whose volatility has never clustered is believed when it changes beyond chance. */
function belief({ clustering, noise, averages, open }: Volatility): number {
  if (clustering === 1) return 1;
  const { minutes, days, weeks, months } = averages;
  const scores = [minutes, days, weeks].map(
    (recent) => (logRatio(recent, months) * Math.sqrt(2 * recent.weight)) / (noise || 1),
  );
  return Math.max(clustering, ...[...scores, open.gap].map((score) => 1 - (CHANCE / score) ** 4));
}

/** The mean variance of an average bar some sessions ahead, before seasonality and events. */
export type VarianceCurve = (sessionsAhead: number) => number;

/** Variance is its average over months times exp(Σ coefficient × term). Past the last window it goes back to that average. */
export function forecastVariance(volatility: Volatility): VarianceCurve {
  const terms = termsOf(volatility);
  const { variance } = volatility.coefficients;
  const believed = belief(volatility);
  const usual = volatility.averages.variance.value;
  const logs = KNOTS.map(() => 0);
  for (const term of TERMS) {
    const coefficients = variance[term];
    const value = terms[term];
    for (let knot = 0; knot < logs.length; knot++) logs[knot] += coefficients[knot] * value;
  }
  const logAt = (ahead: number): number => {
    const next = KNOTS.findIndex((knot) => knot > ahead);
    if (next === 0) return logs[0];
    if (next < 0) return logs[logs.length - 1] * Math.sqrt(KNOTS[KNOTS.length - 1] / ahead);
    const share = (ahead - KNOTS[next - 1]) / (KNOTS[next] - KNOTS[next - 1]);
    return logs[next - 1] + share * (logs[next] - logs[next - 1]);
  };
  return (ahead) => usual * Math.exp(believed * logAt(ahead));
}
