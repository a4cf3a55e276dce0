import { memoiseWeakly } from '@bellwether/core-math';
import { endOf } from '@bellwether/forecast';
import { type Bar, MINUTE_MS } from '@bellwether/market';
import type { Past } from '../episodes/past.js';
import { isOwnNews } from '../risk/day-ahead.js';
import { dot } from './dot.js';

/** Over shorter steps, trades that are not simultaneous hide correlation. */
const STEP_MS = 30 * MINUTE_MS;
const SESSIONS = 40;
/** No span counts for more than one of this many deviations. An ordinary night is two or three. */
const MOST_DEVIATIONS = 5;
/** Whole numbers are far quicker to send than doubles. */
const UNITS_PER_LOG = 1e7;

/** A symbol's log price at round half hours, without its dividends and its own news. */
export interface PriceLevels {
  /** Half hours since the epoch, rising. */
  readonly steps: readonly number[];
  readonly levels: readonly number[];
  /** The steps at which a move is missing, for being its own news or a likely split. */
  readonly gaps: readonly number[];
}

/** From the closed sessions alone, so it holds all day and knows nothing of the future. */
export const priceLevels = memoiseWeakly(({ days, events }: Past): PriceLevels => {
  const news = events.filter(isOwnNews).map(({ time }) => time);
  const steps: number[] = [];
  const levels: number[] = [];
  const gaps: number[] = [];
  let level = 0;
  let before: Bar | undefined;
  for (const { bars, night } of days.slice(-SESSIONS)) {
    for (const bar of bars) {
      const from = before ? endOf(before) : Infinity;
      const isNight = bar === bars[0];
      const isOwn =
        (isNight && night.suspectedSplit) || news.some((time) => from <= time && time < endOf(bar));
      if (isOwn) gaps.push(Math.ceil(endOf(bar) / STEP_MS));
      else if (before) level += Math.log((bar.close + (isNight ? night.dividend : 0)) / before.close);
      before = bar;
      if (endOf(bar) % STEP_MS !== 0) continue;
      steps.push(endOf(bar) / STEP_MS);
      levels.push(Math.round(level * UNITS_PER_LOG) + 0);
    }
  }
  return { steps, levels, gaps };
});

/** How two symbols moved over the same spans. */
export interface Comovement {
  readonly count: number;
  /** As many equal spans as would tell as much. It is below `count`, since nights outweigh the rest. */
  readonly effectiveCount: number;
  readonly correlation: number;
  /** The first symbol's deviation over the second's. */
  readonly relativeSize: number;
}

/**
 * Returns between the times at which both have a price. So a coin's night is matched with a stock's, and a halt or a
 * holiday in one market makes a longer span for both. A span with a gap in either is passed over.
 */
function commonReturns(a: PriceLevels, b: PriceLevels): { xs: number[]; ys: number[] } {
  const xs: number[] = [];
  const ys: number[] = [];
  const gaps = [...a.gaps, ...b.gaps];
  for (let i = 0, j = 0, lastI = -1, lastJ = -1; i < a.steps.length && j < b.steps.length;) {
    if (a.steps[i] < b.steps[j]) i++;
    else if (a.steps[i] > b.steps[j]) j++;
    else {
      if (lastI >= 0 && !gaps.some((gap) => a.steps[lastI] < gap && gap <= a.steps[i])) {
        xs.push(a.levels[i] - a.levels[lastI]);
        ys.push(b.levels[j] - b.levels[lastJ]);
      }
      lastI = i++;
      lastJ = j++;
    }
  }
  return { xs, ys };
}

/** A wild span is given less weight. Both of its returns are, since to clip one alone would bend their ratio. */
export function comovement(a: PriceLevels, b: PriceLevels): Comovement {
  const { xs, ys } = commonReturns(a, b);
  const count = xs.length;
  const [mostX, mostY] = [xs, ys].map((returns) => (MOST_DEVIATIONS ** 2 * dot(returns, returns)) / count);
  let aa = 0;
  let bb = 0;
  let ab = 0;
  let squaredProducts = 0;
  for (const [span, x] of xs.entries()) {
    const y = ys[span];
    const weight = 1 / Math.max((x * x) / mostX || 0, (y * y) / mostY || 0, 1);
    aa += weight * x * x;
    bb += weight * y * y;
    ab += weight * x * y;
    squaredProducts += (weight * x * y) ** 2;
  }
  if (squaredProducts === 0) return { count: 0, effectiveCount: 0, correlation: 0, relativeSize: 1 };
  const correlation = Math.min(Math.max(ab / Math.sqrt(aa * bb), -1), 1);
  // For normal returns of one size, the mean of (xy)² is (1 + 2ρ²) times the product of the variances.
  const effectiveCount = Math.min(((1 + 2 * correlation ** 2) * aa * bb) / squaredProducts, count);
  return { count, effectiveCount, correlation, relativeSize: Math.sqrt(aa / bb) };
}

/** About five sessions of a stock. With fewer common returns, a correlation is little more than a guess. */
export const LEAST_RETURNS = 60;

/** Scaled to one variance over time, so that the wildest symbol does not rule a basket. */
export function standardised({ steps, levels, gaps }: PriceLevels): PriceLevels {
  const changes = levels.slice(1).map((level, index) => level - levels[index]);
  const deviation = Math.sqrt(dot(changes, changes) / (steps[steps.length - 1] - steps[0])) || 1;
  return { steps, gaps, levels: levels.map((level) => level / deviation) };
}

/** The symbols' mean, at the times that they share. One that would leave too few such times is passed over. */
export function basketOf(all: readonly PriceLevels[]): PriceLevels {
  const [longest, ...others] = all.toSorted((a, b) => b.steps.length - a.steps.length);
  let sums = new Map(longest.steps.map((step, index) => [step, longest.levels[index]]));
  let members = 1;
  for (const { steps, levels } of others) {
    const shared = new Map<number, number>();
    for (const [index, step] of steps.entries()) {
      const sum = sums.get(step);
      if (sum !== undefined) shared.set(step, sum + levels[index]);
    }
    if (shared.size <= Math.min(LEAST_RETURNS, sums.size - 1)) continue;
    sums = shared;
    members++;
  }
  return { steps: [...sums.keys()], levels: Array.from(sums.values(), (sum) => sum / members), gaps: [] };
}
