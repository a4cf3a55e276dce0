import { impliedVolatility, interpolate } from '@bellwether/core-math';
import { clamp } from '@bellwether/forecast';
import { ourSmile } from '../marks/compare.js';
import type { ExpiryMarks } from '../marks/marks.js';
import { unknownEvents } from '../marks/unknown-events.js';
import { eventVariance } from '../marks/variances.js';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { presentOf } from '../outlook/present.js';
import { tradingTime } from '../terms/trading-time.js';
import type { Opinions } from './blend.js';
import { varianceSince } from './forecast-then.js';

/** The model is heard at these many deviations from the forward. Further out, too few of its paths end. */
const MODEL_NODES = [-1.5, -0.75, 0, 0.75, 1.5];
/** Its paths are asked for this many sessions. Beyond, they are dear to keep, and its forecast alone is heard. */
const SIMULATED_SESSIONS = 8;
/** Past a factor of three, one side knows something that the other does not, and more says no more. */
const MOST_DISAGREEMENT = Math.log(3);
/** No real smile is steeper, and a thin one that seems so must not set the hedge. */
const MOST_SKEW = 0.3;
/** However the expiries compare, this much of one's variance is taken to be ordinary. */
const LEAST_ORDINARY = 0.02;

/** The variance that the quotes held for unknown events before an expiry, and how much of it is still to come. */
function unknownVariance(
  outlook: ReadyOutlook,
  { surface, smile }: ExpiryMarks,
  now: number,
): { quoted: number; left: number } {
  let quoted = 0;
  let left = 0;
  for (const { from = surface.time, expiry, variance } of unknownEvents(outlook, surface)) {
    if (expiry > smile.expiry) break;
    quoted += variance;
    // It may come at any time between two expiries.
    left += variance * Math.min(Math.max(expiry - now, 0) / (expiry - from), 1);
  }
  return { quoted, left };
}

function isSimulated({ model: { calendar }, fit }: ReadyOutlook, expiry: number): boolean {
  let close = fit.time;
  for (let count = 0; count < SIMULATED_SESSIONS && close < expiry; count++)
    close = calendar.nextSession(close).close;
  return expiry <= close;
}

/** The log of the model's deviation over the market's, by strike. */
function disagreementOf(
  outlook: ReadyOutlook,
  marks: ExpiryMarks,
  now: number,
  marketAt: (strike: number) => number,
): (strike: number) => number {
  const { forward, smile } = marks;
  const forecast = Math.sqrt(outlook.scenarios.variance(now, smile.expiry));
  const between = (ours: number, strike: number): number =>
    clamp(Math.log(ours / marketAt(strike)), MOST_DISAGREEMENT);
  if (!isSimulated(outlook, smile.expiry)) {
    const atTheMoney = between(forecast, forward);
    return () => atTheMoney;
  }
  const { call } = ourSmile(outlook, marks);
  const reach = Math.min(forecast, marketAt(forward));
  const strikes = MODEL_NODES.map((node) => forward * Math.exp(node * reach));
  const values = strikes.map((strike) => {
    const moneyness = strike / forward;
    const ours = impliedVolatility({
      right: 'call',
      spot: 1,
      strike: moneyness,
      years: 1,
      price: call(moneyness),
    });
    return between(ours ?? forecast, strike);
  });
  return (strike) =>
    interpolate({ strikes, values }, strike) ?? values[strike < forward ? 0 : values.length - 1];
}

/** What the market and the model say of each strike of one expiry. */
export function opinionsOf(outlook: ReadyOutlook, marks: ExpiryMarks): (strike: number) => Opinions {
  const { surface, smile } = marks;
  const now = Math.max(surface.time, presentOf(outlook).time);
  const quotedAt = (strike: number): number => smile.vol(strike) * Math.sqrt(smile.terms.years);
  const atTheMoney = quotedAt(smile.forward);

  const unknown = unknownVariance(outlook, marks, now);
  const ordinary = Math.max(1 - unknown.quoted / atTheMoney ** 2, LEAST_ORDINARY);
  const carried = Math.sqrt(ordinary * varianceSince(outlook, surface.time, now, smile.expiry));
  const trusted = unknown.quoted > 0 ? Math.sqrt(((1 - ordinary) * unknown.left) / unknown.quoted) : 0;

  const disagreementAt = disagreementOf(outlook, marks, now, (strike) => carried * quotedAt(strike));

  // The market charges for the nights and days ahead. Over the last hours, and for events, no premium has shown.
  const sessions = tradingTime(outlook.model.calendar, surface.time, smile.expiry);
  const eventShare =
    eventVariance(outlook, now, smile.expiry) / outlook.scenarios.variance(now, smile.expiry) || 0;
  const premiumShare = (sessions / (sessions + 1)) * Math.max(1 - eventShare, 0);
  const slope =
    quotedAt(smile.forward * Math.exp(atTheMoney)) - quotedAt(smile.forward * Math.exp(-atTheMoney));
  const skew = clamp(slope / (2 * atTheMoney), MOST_SKEW);

  return (strike) => {
    const quoted = quotedAt(strike);
    return {
      market: carried * quoted,
      disagreement: disagreementAt(strike),
      unknownEvents: trusted * quoted,
      premiumShare,
      skew,
    };
  };
}
