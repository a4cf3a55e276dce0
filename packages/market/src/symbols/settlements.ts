import { memoise } from '@bellwether/core-math';
import type { Calendar } from '../calendar/calendar.js';
import { parseExpiry } from '../calendar/expiry.js';
import { printable } from '../text.js';
import { listedContract } from './listed-contract.js';
import { listedTerms } from './listed-terms.js';
import { isAdjustedRoot } from './roots.js';

function settlementOf(root: string, date: string, calendar: Calendar): number | string {
  if (isAdjustedRoot(root, calendar.market)) return 'of contracts adjusted for a corporate action';
  if (listedTerms(root, calendar.market).refusal) return `on ${printable(root)}, which cannot be priced`;
  if (!calendar.sessionOn(date)) return `whose expiry has no session on ${calendar.market}`;
  return parseExpiry(
    listedContract({ root, expiry: date, strike: 1, right: 'call' }, calendar).expiry,
    calendar,
  );
}

/** When a root's contracts of a date settle, or else words to follow "quotes" that say why they are left out. */
export function settlementsOn(calendar: Calendar): (root: string) => (date: string) => number | string {
  return memoise((root: string) => memoise((date: string) => settlementOf(root, date, calendar)));
}
