import type { Day } from '../history/day.js';
import { type Expectation, afterMoves, expectationOf } from '../volatility/after-moves.js';
import { type Move, movesOf } from '../volatility/moves.js';
import { type Volatility, startVolatility } from '../volatility/volatility.js';

/** One move of a symbol's history, with the live model's state and forecast just before it. */
export interface Moment extends Expectation {
  readonly before: Volatility;
  readonly move: Move;
}

/** The first sessions of each symbol only start its averages. */
export const WARM_UP_SESSIONS = 10;

/** Runs the live model's own fold through a symbol's days. Only the seasonality and clustering know of later days. */
export function walk(
  windows: readonly (readonly Day[])[],
  inputs: Parameters<typeof startVolatility>[1],
): Moment[] {
  let volatility = startVolatility(windows.flat(), inputs);
  const days = windows.flatMap((window) =>
    window.map((day, index) => movesOf(day, window[index - 1], volatility)),
  );
  return days.flatMap((moves, index) => {
    const moments = moves.map((move): Moment => {
      const before = volatility;
      const { forecast, raised, variance } = expectationOf(before, move);
      volatility = afterMoves(before, [move]);
      return { before, move, forecast, raised, variance };
    });
    return index < WARM_UP_SESSIONS ? [] : moments.filter(({ variance }) => variance > 0);
  });
}

export const isNight = ({ move }: Moment): boolean => move.closedMs !== undefined;

export const isOrdinaryStep = (moment: Moment): boolean => !isNight(moment) && moment.move.news.length === 0;

/** No move counts for more than this many forecast deviations. */
const MAX_DEVIATIONS = 10;

export function cappedSquare({ move: { change = 0 }, variance }: Moment): number {
  return Math.min(change ** 2, MAX_DEVIATIONS ** 2 * variance);
}

/** A move in forecast deviations. */
export function scoreOf(moment: Moment): number {
  return Math.sign(moment.move.change ?? 0) * Math.sqrt(cappedSquare(moment) / moment.variance);
}

/** Over the ordinary steps before each moment, and then over all. */
export function runningTotals(moments: readonly Moment[], of: (moment: Moment) => number): number[] {
  let total = 0;
  return [0, ...moments.map((moment) => (total += isOrdinaryStep(moment) ? of(moment) : 0))];
}

export function sum<Item>(items: readonly Item[], of: (item: Item) => number): number {
  return items.reduce((total, item) => total + of(item), 0);
}

export function within(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}
