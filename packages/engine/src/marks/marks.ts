import { extend } from '@bellwether/core-math';
import type { Right } from '@bellwether/rl-pricer';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { presentOf } from '../outlook/present.js';
import { eventsBetween } from '../terms/carry.js';
import { carryForward } from './carry-forward.js';
import { type PriceCurve, priceCurve } from './price-curve.js';
import type { Smile } from './smile.js';
import type { Surface } from './surfaces.js';

/** What the market would charge now at one expiry. */
export interface ExpiryMarks extends PriceCurve {
  readonly surface: Surface;
  readonly smile: Smile;
}

/** How much of a smile was the price of a report cannot be told well enough to take it out afterwards. */
export function isBeforeEarnings(outlook: ReadyOutlook, { time }: Surface): boolean {
  return eventsBetween(outlook.model, time, presentOf(outlook).time).some(({ kind }) => kind === 'earnings');
}

/** The marks of each quoted expiry up to `until`, each from the newest quotes that give it a smile. */
export function markExpiries(
  outlook: ReadyOutlook,
  surfaces: readonly Surface[],
  until: number,
): Map<number, ExpiryMarks> {
  const usable = surfaces.filter((surface) => !isBeforeEarnings(outlook, surface));
  const expiries = new Set(usable.flatMap(({ slices }) => slices.map(({ expiry }) => expiry)));
  const marks = new Map<number, ExpiryMarks>();
  let earlier: ExpiryMarks | undefined;
  for (const expiry of [...expiries]
    .filter((each) => presentOf(outlook).time < each && each <= until)
    .sort((a, b) => a - b)) {
    const surface = usable.find((each) => each.smile(expiry));
    const smile = surface?.smile(expiry);
    if (!surface || !smile) continue;
    const { terms, vol } = carryForward(outlook, surface, smile);
    earlier = extend(priceCurve(terms, vol, earlier), { surface, smile });
    marks.set(expiry, earlier);
  }
  return marks;
}

export function markOf(marks: ExpiryMarks | undefined, strike: number, right: Right): number | null {
  return marks && marks.smile.reach[0] <= strike && strike <= marks.smile.reach[1]
    ? marks.price(strike, right)
    : null;
}
