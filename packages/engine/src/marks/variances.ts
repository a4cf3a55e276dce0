import { newsBefore } from '@bellwether/forecast';
import { YEAR_MS } from '@bellwether/market';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { baselineVolatility } from '../terms/baseline.js';

/** The baseline's variance between two times, which knows trading hours from nights and weekends. */
export function ordinaryVariance({ model }: ReadyOutlook, from: number, until: number): number {
  return (baselineVolatility(model, { time: from }, until) ** 2 * (until - from)) / YEAR_MS;
}

/** The variance of the jumps at the earnings and news between two times, as our own prices take them. */
export function eventVariance({ fit }: ReadyOutlook, from: number, until: number): number {
  return newsBefore({ ...fit, time: from }, until).reduce((sum, { value = 0 }) => sum + value ** 2, 0);
}
