import { YEAR_MS } from '@bellwether/market';
import type { Model } from '../episodes/model.js';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { presentOf } from '../outlook/present.js';
import { dividendsAfter } from '../terms/carry.js';
import { type MarketTerms, cashBetween } from './market-terms.js';
import type { Smile } from './smile.js';
import type { Surface } from './surfaces.js';
import { tradedAt } from './traded.js';
import { eventVariance, ordinaryVariance } from './variances.js';

/** How far variance is taken to pass with trading, and not with the calendar. */
const TRADING_TIME_SHARE = 0.5;
/** An expiry this near gives the spot to within a few cents, even with a wrong rate. */
const NEAR_YEARS = 7 / 365;

/**
 * The stock's price behind the quotes, in the terms of our own bars. They may be of another venue, or the nearest
 * forward may hold a dividend, so the implied spot is kept to what was traded about then.
 */
function spotBehind(model: Model, { seenAt, parity }: Surface, implied: number): number {
  const traded = tradedAt(model, seenAt);
  const isNear = parity !== undefined && parity.forwards[0].terms.years < NEAR_YEARS;
  return !traded || (traded.end < seenAt && isNear) ? implied : traded.nearest(implied);
}

/** The share of the variance that the market priced at `from` which is still to come at `now`. */
function varianceShare(outlook: ReadyOutlook, from: number, now: number, smile: Smile): number {
  const { expiry } = smile;
  const before = ordinaryVariance(outlook, from, expiry);
  const after = ordinaryVariance(outlook, now, expiry);
  const calendarShare = (expiry - now) / (expiry - from);
  const ordinaryShare =
    calendarShare + (before > 0 ? TRADING_TIME_SHARE * (after / before - calendarShare) : 0);
  // An event's variance does not wear away: it all goes when the event has passed.
  const due = eventVariance(outlook, from, expiry);
  const left = eventVariance(outlook, now, expiry);
  const eventShare =
    due > 0 ? due / Math.max(due + before, smile.vol(smile.forward) ** 2 * smile.terms.years) : 0;
  return (1 - eventShare) * ordinaryShare + (due > 0 ? (eventShare * left) / due : 0);
}

/** A smile at the present spot and time. Each strike keeps its own volatility, which proved hard to beat. */
export function carryForward(
  outlook: ReadyOutlook,
  surface: Surface,
  smile: Smile,
): { terms: MarketTerms; vol: (strike: number) => number } {
  const { model, fit } = outlook;
  const { time } = surface;
  const { terms, expiry } = smile;
  const present = presentOf(outlook);
  // Until the stock is seen again, the quotes themselves are the newest word on where it is.
  const isSeenSince = present.time > time || present.spot !== fit.spot;
  const move = isSeenSince ? present.spot / spotBehind(model, surface, terms.spot) : 1;
  const now = Math.max(present.time, time);
  const years = (expiry - now) / YEAR_MS;
  const scale = now > time ? Math.sqrt((varianceShare(outlook, time, now, smile) * terms.years) / years) : 1;
  return {
    terms: {
      ...terms,
      spot: terms.spot * move,
      years,
      cashDividends: cashBetween(dividendsAfter(model, time), now, expiry),
    },
    vol: (strike) => scale * smile.vol(strike),
  };
}
