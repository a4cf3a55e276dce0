import type { Present } from '../outlook/present.js';
import type { Anchored } from './anchored.js';
import type { DayAhead } from './day-ahead.js';
import type { Leg } from './legs.js';
import { type Shock, sumOf } from './risk.js';
import { type ValueCurve, valueOn } from './value-curve.js';

/** All that is needed to combine one underlying with others, wherever they are priced. It is plain JSON. */
export interface Exposure {
  readonly spot: number;
  readonly stock: number;
  /** Those of every curve. */
  readonly spots: readonly number[];
  /** The options under each of the portfolio's shocks, and the value that a profit is counted from. */
  readonly shocks: readonly (ValueCurve & { readonly base: number })[];
  readonly day: DayAhead;
  readonly hedging: Anchored['hedging'];
}

export function exposureOf(
  { revaluation, hedging }: Anchored,
  { spot }: Present,
  legs: readonly Leg[],
  stock: number,
  shocks: readonly Shock[],
): Exposure {
  const { spots, unshocked, day } = revaluation;
  const value = sumOf(legs, ({ shares, price }) => shares * price);
  // Time has passed since the curves were drawn. A shock that takes none is measured along them.
  const onCurve = valueOn(spots, unshocked, spot);
  return {
    spot,
    stock,
    spots,
    shocks: revaluation.shocks.map((curve, index) => ({
      ...curve,
      base: shocks[index].days > 0 ? value : onCurve,
    })),
    day: { ...day, base: value },
    hedging,
  };
}
