import type { FairWeights } from '@bellwether/forecast';
import type { PriceCurve } from '../marks/price-curve.js';
import type { Comparison, ExpiryView, Quote } from '../terms/chain.js';
import { blendParts } from './blend.js';
import type { Valuation } from './valuations.js';

type Reason = NonNullable<Quote['fair']>['reason'];

/** Whether the two sides differ more on the known events than on the ordinary days. */
function differOnEvents({ market, model }: Comparison, years: number): boolean {
  const events = ({ eventMove }: ExpiryView): number => (eventMove ?? 0) ** 2;
  const ordinary = (side: ExpiryView): number => (side.impliedVol ?? 0) ** 2 * years - events(side);
  const ofEvents = events(model) - events(market);
  return Math.abs(ofEvents) > Math.abs(ordinary(model) - ordinary(market));
}

/** Splits the log of the fair volatility over the mark's into parts, and names the one that does most for the edge. */
export function reasonsFor(
  fair: Valuation,
  marks: PriceCurve,
  comparison: Comparison,
  weights: FairWeights,
): (strike: number, edge: number) => Reason {
  const gapAt = (strike: number): number => Math.log(fair.vol(strike) / marks.vol(strike));
  const opinions = fair.opinions(fair.forward);
  const ordinaryShare = (opinions.market / Math.hypot(opinions.market, opinions.unknownEvents)) ** 2;
  const premium = ordinaryShare * blendParts(opinions, weights).premium;
  const atTheMoney = gapAt(fair.forward);
  const level = differOnEvents(comparison, fair.years) ? 'event' : 'volatility';

  return (strike, edge) => {
    const way = edge > 0 ? 1 : -1;
    const ofLevel = way * (atTheMoney - premium);
    const ofSkew = way * (gapAt(strike) - atTheMoney);
    // The premium only ever makes a contract dear.
    if (way < 0 && -premium >= Math.max(ofLevel, ofSkew)) return 'premium';
    return ofSkew > ofLevel ? 'skew' : level;
  };
}
