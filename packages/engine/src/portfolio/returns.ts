import { memoiseWeakly, quantile } from '@bellwether/core-math';
import { type Day, endOf, newestBar } from '@bellwether/forecast';
import { MINUTE_MS } from '@bellwether/market';
import type { Past } from '../episodes/past.js';
import { isOwnNews } from '../risk/day-ahead.js';

/** Over shorter steps, trades that are not simultaneous hide correlation. */
const STEP_MS = 30 * MINUTE_MS;
const SESSIONS = 40;
/** A return counts for at most this many times the median size of its kind: about five deviations. */
const MOST_MEDIANS = 8;
/** Whole numbers are far quicker to send than doubles. */
const UNITS_PER_LOG = 1e7;

/** A symbol's log price at round half hours, without its dividends and its own news. */
export interface PriceLevels {
  /** Half hours since the epoch, rising. */
  readonly steps: readonly number[];
  readonly levels: readonly number[];
}

interface Move {
  readonly step: number;
  readonly isNight: boolean;
  readonly change: number;
}

function movesOf(days: readonly Day[], news: readonly number[]): Move[] {
  const moves: Move[] = [];
  let before = { time: days[0].bars[0].time, price: days[0].bars[0].open };
  for (const day of days) {
    const marks = day.bars.filter((bar) => endOf(bar) % STEP_MS === 0);
    for (const [index, bar] of marks.entries()) {
      const time = endOf(bar);
      const isNight = index === 0 && day !== days[0];
      const from = before.time;
      const isOwn = news.some((each) => from <= each && each < time);
      const change = Math.log((bar.close + (isNight ? day.night.dividend : 0)) / before.price);
      const counts = !isOwn && !(isNight && day.night.suspectedSplit);
      moves.push({ step: time / STEP_MS, isNight, change: counts ? change : 0 });
      before = { time, price: bar.close };
    }
    if (marks.length === 0) before = { time: endOf(newestBar(day)), price: newestBar(day).close };
  }
  return moves;
}

function limitOf(moves: readonly Move[]): number {
  const sizes = Float64Array.from(moves.flatMap(({ change }) => (change === 0 ? [] : Math.abs(change))));
  return sizes.length > 0 ? MOST_MEDIANS * quantile(sizes.sort(), 0.5) : 0;
}

/** From the closed sessions alone, so it holds all day and knows nothing of the future. */
export const priceLevels = memoiseWeakly(({ days, events }: Past): PriceLevels => {
  const news = events.filter(isOwnNews).map(({ time }) => time);
  const moves = movesOf(days.slice(-SESSIONS), news);
  const dayLimit = limitOf(moves.filter(({ isNight }) => !isNight));
  const nightLimit = Math.max(limitOf(moves.filter(({ isNight }) => isNight)), dayLimit);
  let level = 0;
  const levels = moves.map(({ isNight, change }) => {
    level += Math.sign(change) * Math.min(Math.abs(change), isNight ? nightLimit : dayLimit);
    return Math.round(level * UNITS_PER_LOG) + 0;
  });
  return { steps: moves.map(({ step }) => step), levels };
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
 * Returns run between the times at which both have a price. So a coin's night is matched with a stock's, and a halt or
 * a holiday in one market makes a longer span for both.
 */
export function comovement(a: PriceLevels, b: PriceLevels): Comovement {
  let count = 0;
  let aa = 0;
  let bb = 0;
  let ab = 0;
  let squaredProducts = 0;
  for (let i = 0, j = 0, lastI = -1, lastJ = -1; i < a.steps.length && j < b.steps.length;) {
    if (a.steps[i] < b.steps[j]) i++;
    else if (a.steps[i] > b.steps[j]) j++;
    else {
      if (lastI >= 0) {
        const x = a.levels[i] - a.levels[lastI];
        const y = b.levels[j] - b.levels[lastJ];
        count++;
        aa += x * x;
        bb += y * y;
        ab += x * y;
        squaredProducts += (x * y) ** 2;
      }
      lastI = i++;
      lastJ = j++;
    }
  }
  if (squaredProducts === 0) return { count: 0, effectiveCount: 0, correlation: 0, relativeSize: 1 };
  const correlation = Math.min(Math.max(ab / Math.sqrt(aa * bb), -1), 1);
  // For normal returns of one size, the mean of (xy)² is (1 + 2ρ²) times the product of the variances.
  const effectiveCount = Math.min(((1 + 2 * correlation ** 2) * aa * bb) / squaredProducts, count);
  return { count, effectiveCount, correlation, relativeSize: Math.sqrt(aa / bb) };
}

/** About five sessions of a stock. With fewer common returns, a correlation is little more than a guess. */
export const LEAST_RETURNS = 60;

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
  return { steps: [...sums.keys()], levels: Array.from(sums.values(), (sum) => sum / members) };
}
