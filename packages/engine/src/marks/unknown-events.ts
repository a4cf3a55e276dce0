import { DAY_MS } from '@bellwether/market';
import type { ReadyOutlook } from '../outlook/outlook.js';
import type { Surface } from './surfaces.js';
import { eventVariance, ordinaryVariance } from './variances.js';

/** Variance that runs at this many times the usual pace between two expiries is taken for an event. */
const EVENT_PACE = 2.5;
/** The usual pace is that of this many of the nearest expiries. */
const EXPIRIES_COMPARED = 8;

/** Variance that the market prices between two expiries, or before the first, and that no event of ours explains. */
export interface UnknownEvent {
  readonly from?: number;
  readonly expiry: number;
  readonly variance: number;
}

/** Compares the market with itself, from one expiry to the next, since a premium on all of them is no event. */
export function unknownEvents(outlook: ReadyOutlook, surface: Surface): UnknownEvent[] {
  const smiles = surface.slices
    .slice(0, EXPIRIES_COMPARED)
    .flatMap(({ expiry }) => surface.smile(expiry) ?? []);
  const variances = smiles.map((smile) => smile.vol(smile.forward) ** 2 * smile.terms.years);
  const spans = smiles.map(({ expiry }, index) => {
    const from = index > 0 ? smiles[index - 1].expiry : undefined;
    const variance = variances[index] - (variances[index - 1] ?? 0);
    return { from, expiry, variance, ordinary: ordinaryVariance(outlook, from ?? surface.time, expiry) };
  });
  const paces = spans.map(({ variance, ordinary }) => variance / ordinary).sort((a, b) => a - b);
  const usual = Math.max(paces.length > 1 ? paces[(paces.length - 1) >> 1] : 1, 1 / EVENT_PACE);
  const week = ordinaryVariance(outlook, surface.time, surface.time + 7 * DAY_MS);
  return spans.flatMap(({ from, expiry, variance, ordinary }) => {
    const excess = variance - usual * ordinary;
    // Between weekly or monthly expiries, one day's event is a small part of the whole.
    const isEvent =
      excess > usual * Math.max((EVENT_PACE - 1) * Math.min(ordinary, week / 2), week / 5, ordinary / 2);
    const isKnown = eventVariance(outlook, from ?? surface.time, expiry) > excess / 10;
    return isEvent && !isKnown ? { from, expiry, variance: excess } : [];
  });
}
