import type { ReadyOutlook } from '../outlook/outlook.js';
import { type OurSmile, ourSmile } from './compare.js';
import type { ExpiryMarks } from './marks.js';

/** The market's prices of one expiry, and ours on the same terms. */
export interface MarkedExpiry {
  readonly market: ExpiryMarks;
  readonly ours: OurSmile;
}

/** Those of `expiries` that the market's quotes can mark, in the same order. */
export function markedExpiries(
  outlook: ReadyOutlook,
  marks: ReadonlyMap<number, ExpiryMarks>,
  expiries: readonly number[],
): Map<number, MarkedExpiry> {
  return new Map(
    expiries.flatMap((expiry) => {
      const market = marks.get(expiry);
      return market ? [[expiry, { market, ours: ourSmile(outlook, market) }] as const] : [];
    }),
  );
}
