import type { ReadyOutlook } from '../outlook/outlook.js';
import { type Present, presentOf } from '../outlook/present.js';
import { sameTimeNextSession } from '../quotes/theta.js';
import { type DayAhead, dayAhead, dayScenarios } from './day-ahead.js';
import { SPOT_SHOCKS } from './learned-prices.js';
import type { Leg } from './legs.js';
import { atFirstExpiry, profileSpots, reachOf } from './profile.js';
import { type Scenario, dividendsBetween, revalue } from './revalue.js';
import { type Shock, type UnderlyingRisk, sumOf } from './risk.js';
import { type ValueCurve, valueOn } from './value-curve.js';

const VOL_SHOCKS = [-0.5, -0.1, 0, 0.1, 0.5];
/** Beyond the profile, each spot is this many times as far off as the one before, up to this far in logs. */
const OUTER = { ratio: 1.4, most: 1.2 };
/** Spots that differ by this share are one. */
const SAME_SPOT = 1e-9;

/** Implied volatility rises by about ten times the share that an index falls, and sinks less as it climbs. */
const STANDARD_SHOCKS: readonly Shock[] = [
  { spot: -0.1, vol: 1, days: 0 },
  { spot: -0.05, vol: 0.5, days: 0 },
  { spot: -0.03, vol: 0.3, days: 0 },
  { spot: -0.01, vol: 0.1, days: 0 },
  { spot: 0.01, vol: -0.05, days: 0 },
  { spot: 0.03, vol: -0.1, days: 0 },
  { spot: 0.05, vol: -0.15, days: 0 },
];

export function shocksOf(given?: readonly Partial<Shock>[]): readonly Shock[] {
  return given?.map(({ spot = 0, vol = 0, days = 0 }) => ({ spot, vol, days })) ?? STANDARD_SHOCKS;
}

/** One underlying's options, valued against spot in every scenario. Ticks only read it. */
export interface Revaluation {
  readonly spots: readonly number[];
  /** Now, at each of the grid's volatilities. */
  readonly grid: readonly ValueCurve[];
  readonly unshocked: ValueCurve;
  /** For each of the portfolio's shocks. */
  readonly shocks: readonly ValueCurve[];
  readonly day: Omit<DayAhead, 'base'>;
  readonly reach: number;
  readonly firstExpiry: ReturnType<typeof atFirstExpiry> & { readonly spots: readonly number[] };
}

/** `wanted` are kept to the last digit, and the rest fill in around them. */
function spotsFor(
  outlook: ReadyOutlook,
  legs: readonly Leg[],
  wanted: readonly number[],
  reach: number,
): number[] {
  const { time, spot } = presentOf(outlook);
  if (legs.length === 0) return [spot, 2 * spot];
  const outer: number[] = [];
  for (let move = OUTER.ratio * Math.log1p(reach); move < OUTER.most; move *= OUTER.ratio)
    outer.push(spot * Math.exp(-move), spot * Math.exp(move));
  const lastExpiry = Math.max(...legs.map(({ option }) => option.expiry));
  // No option has a price where its dividends are worth more than the stock.
  const lowest = Math.min(1.5 * dividendsBetween(outlook, time, lastExpiry), 0.899 * spot);
  const spots: number[] = [];
  for (const each of [...wanted, ...profileSpots(spot, reach, legs), ...outer])
    if (each > lowest && spots.every((other) => Math.abs(other / each - 1) > SAME_SPOT)) spots.push(each);
  return spots.sort((a, b) => a - b);
}

function scenarioOf(outlook: ReadyOutlook, { spot: move, vol, days }: Shock): Scenario {
  const { time: now, spot } = presentOf(outlook);
  let time = now;
  for (let day = 0; day < days; day++) time = sameTimeNextSession(outlook.model, time);
  return { time, volFactor: () => 1 + vol, exactAt: [spot * (1 + move)] };
}

export function revaluationOf(
  outlook: ReadyOutlook,
  legs: readonly Leg[],
  shocks: readonly Shock[],
): Revaluation {
  const { time, spot } = presentOf(outlook);
  const reach = reachOf(outlook, legs);
  const exactAt = SPOT_SHOCKS.map((move) => spot * (1 + move));
  const own = shocks.map((shock) => scenarioOf(outlook, shock));
  const spots = spotsFor(outlook, legs, [...exactAt, ...own.flatMap((each) => each.exactAt)], reach);
  const inGrid = VOL_SHOCKS.map((vol) => ({ time, volFactor: () => 1 + vol, exactAt }));
  const curves = revalue(outlook, legs, spots, [...inGrid, ...own, ...dayScenarios(outlook)]);
  const grid = curves.splice(0, inGrid.length);
  const shocked = curves.splice(0, own.length);
  const near = legs.length === 0 ? spots : spots.filter((each) => Math.abs(each / spot - 1) < 1.5 * reach);
  return {
    spots,
    grid,
    unshocked: grid[VOL_SHOCKS.indexOf(0)],
    shocks: shocked,
    day: dayAhead(outlook, legs, curves),
    reach,
    firstExpiry: { spots: near, ...atFirstExpiry(outlook, legs, near) },
  };
}

/** What the options and `stock` gain or lose with no hedge, from a spot at or near the revaluation's. */
export function profitsOf(
  { spots, grid, unshocked, reach, firstExpiry }: Revaluation,
  { spot }: Present,
  legs: readonly Leg[],
  stock: number,
): Pick<UnderlyingRisk, 'shocks' | 'profile'> {
  const base = valueOn(spots, unshocked, spot);
  const profitAt = (curve: ValueCurve, at: number): number =>
    valueOn(spots, curve, at) - base + stock * (at - spot);
  const value = sumOf(legs, ({ shares, price }) => shares * price);
  return {
    shocks: SPOT_SHOCKS.flatMap((move) =>
      VOL_SHOCKS.map((vol, index) => ({ spot: move, vol, profit: profitAt(grid[index], spot * (1 + move)) })),
    ),
    profile: profileSpots(spot, reach, legs).map((at) => ({
      spot: at,
      now: profitAt(unshocked, at),
      atExpiry:
        valueOn(firstExpiry.spots, firstExpiry, at) - value + stock * (at + firstExpiry.dividends - spot),
    })),
  };
}
