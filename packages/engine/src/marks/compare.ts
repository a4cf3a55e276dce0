import { YEAR_MS, formatTime } from '@bellwether/market';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { expiryAt, presentOf } from '../outlook/present.js';
import { dividendsAfter } from '../terms/carry.js';
import type { Comparison } from '../terms/chain.js';
import { cashBetween, discountOf, forwardOf } from './market-terms.js';
import type { ExpiryMarks } from './marks.js';
import { type RelativeSmile, shapeOf } from './relative-smile.js';
import { eventVariance, ordinaryVariance } from './variances.js';

/** Far enough to reach the next monthly expiry. */
const NEARBY_MS = 36 * 86_400_000;

export interface OurSmile extends RelativeSmile {
  readonly time: number;
}

/** Our own prices at the time of the market's. Quotes that are newer than the newest bar have less time left in them. */
export function ourSmile(
  outlook: ReadyOutlook,
  { surface, smile: { expiry }, years }: ExpiryMarks,
): OurSmile {
  const { model } = outlook;
  const { spot, time: now } = presentOf(outlook);
  const time = Math.max(surface.time, now);
  const learned = expiryAt({ ...outlook, tick: { time, price: spot } }, expiry);
  const terms = {
    spot,
    years: (expiry - time) / YEAR_MS,
    rate: model.settings.rate,
    dividend: model.settings.yield,
    cashDividends: cashBetween(dividendsAfter(model, time), time, expiry),
  };
  const forward = forwardOf(terms);
  const call = (moneyness: number): number =>
    learned.value({ right: 'call', strike: moneyness * forward }) / (discountOf(terms) * forward);
  return { time, forward, years, call };
}

/**
 * What is left of the market's variance once the ordinary days are paid for. Their price comes from the spans
 * between nearby expiries that hold no event, or else from our own forecast.
 */
function impliedEventMove(
  outlook: ReadyOutlook,
  time: number,
  marks: ExpiryMarks,
  ourOrdinary: number,
): number {
  const { surface, smile } = marks;
  const variance = (shapeOf(marks).impliedVol ?? 0) ** 2 * marks.years;
  const ends = [
    { expiry: surface.time, variance: 0 },
    ...surface.slices.flatMap(({ expiry }) => {
      const each = expiry < smile.expiry + NEARBY_MS ? surface.smile(expiry) : undefined;
      return each ? { expiry, variance: each.vol(each.forward) ** 2 * each.terms.years } : [];
    }),
  ];
  const quiet = ends
    .slice(1)
    .map((to, index) => [ends[index], to])
    .filter(([from, to]) => eventVariance(outlook, from.expiry, to.expiry) === 0);
  const priced = quiet.reduce((sum, [from, to]) => sum + to.variance - from.variance, 0);
  const ordinary = quiet.reduce(
    (sum, [from, to]) => sum + ordinaryVariance(outlook, from.expiry, to.expiry),
    0,
  );
  const paid =
    priced > 0 && ordinary > 0
      ? (priced / ordinary) * ordinaryVariance(outlook, time, smile.expiry)
      : ourOrdinary;
  return Math.sqrt(Math.max(variance - paid, 0));
}

/** Why the two differ at one expiry. */
export function compare(outlook: ReadyOutlook, market: ExpiryMarks, ours: OurSmile): Comparison {
  const { expiry } = market.smile;
  const shape = shapeOf(ours);
  const events = eventVariance(outlook, ours.time, expiry);
  const ourOrdinary = Math.max((shape.impliedVol ?? 0) ** 2 * ours.years - events, 0);
  return {
    expiry: formatTime(expiry),
    quotedAt: formatTime(market.surface.seenAt),
    market: {
      forward: market.forward,
      ...shapeOf(market),
      eventMove: events > 0 ? impliedEventMove(outlook, ours.time, market, ourOrdinary) : null,
    },
    model: { forward: ours.forward, ...shape, eventMove: events > 0 ? Math.sqrt(events) : null },
  };
}
