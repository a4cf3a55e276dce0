import { MINUTE_MS, type MarketQuote } from '@bellwether/market';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { presentOf } from '../outlook/present.js';
import type { Quote } from '../terms/chain.js';
import { midOf } from './market-terms.js';
import type { Sighting } from './surfaces.js';

/** A quote stays good for two bars, either side of the newest price of the stock. */
const MOST_AGE_MS = 10 * MINUTE_MS;
/** A quote is gone, or was never right, once the mark is further from its mid than its spread and this share of it. */
const MOST_MOVE = 0.05;

type Untradable = NonNullable<Quote['market']>['untradable'];

function hasMoved(quote: MarketQuote, mark: number): boolean {
  const mid = midOf(quote);
  return Math.abs(mark - mid) > Math.max(quote.ask - quote.bid, MOST_MOVE * mid);
}

/** Why a quote cannot be traded now, if it cannot. */
export function whyUntradable(
  outlook: ReadyOutlook,
  { quote, time, quality }: Sighting,
  mark: number | null,
): Untradable {
  const { calendar } = outlook.model;
  const now = presentOf(outlook).time;
  if (Math.abs(now - time) > MOST_AGE_MS || quality === 'delayed') return 'old';
  if (!calendar.sessionAt(now) || !calendar.sessionAt(time) || quote.expiry <= now) return 'closed';
  if (quality === 'indicative') return 'indicative';
  return mark !== null && hasMoved(quote, mark) ? 'moved' : undefined;
}
