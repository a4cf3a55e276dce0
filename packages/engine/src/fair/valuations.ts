import { memoise, once } from '@bellwether/core-math';
import type { Right } from '@bellwether/rl-pricer';
import { type ExpiryMarks, markExpiries, markOf } from '../marks/marks.js';
import { type PriceCurve, priceCurve } from '../marks/price-curve.js';
import { surfacesOf } from '../marks/surfaces.js';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { type Opinions, fairDeviation, hedgeShift } from './blend.js';
import { type Greeks, greeksOn } from './greeks.js';
import { hedgeRiskOn } from './hedge-risk.js';
import { opinionsOf } from './opinions.js';
import { weightsOf } from './weights.js';

export interface ContractValue extends Greeks {
  readonly price: number;
  readonly hedgeRisk: number;
}

/** One expiry in the fair view or the market's: in the listed style, and at the market's forward. */
export interface Valuation extends PriceCurve {
  readonly opinions: (strike: number) => Opinions;
  /** Null where the contract has no mark. */
  greeks(strike: number, right: Right): ContractValue | null;
}

function valuationOn(
  outlook: ReadyOutlook,
  marks: ExpiryMarks,
  curve: PriceCurve,
  opinions: Valuation['opinions'],
  shiftAt: (opinions: Opinions) => number,
): Valuation {
  // An expiry that only holds up later ones needs neither.
  const greeks = once(() => greeksOn(outlook, curve, marks.smile.expiry));
  const hedgeRisk = once(() => hedgeRiskOn(outlook, curve, marks.smile.expiry));
  return {
    ...curve,
    opinions,
    greeks(strike, right) {
      if (markOf(marks, strike, right) === null) return null;
      const price = curve.price(strike, right);
      const own = opinions(strike);
      return {
        price,
        ...greeks()(strike, right, price, shiftAt(own)),
        hedgeRisk: hedgeRisk()(strike, own.unknownEvents),
      };
    },
  };
}

/** The fair view of each marked expiry. Its prices are free of arbitrage in the same way as the marks. */
export function fairValuations(
  outlook: ReadyOutlook,
  marked: ReadonlyMap<number, ExpiryMarks>,
): Map<number, Valuation> {
  const weights = weightsOf(outlook.model);
  const valuations = new Map<number, Valuation>();
  let earlier: PriceCurve | undefined;
  for (const [expiry, marks] of marked) {
    const opinions = memoise(opinionsOf(outlook, marks));
    const vol = (strike: number): number => fairDeviation(opinions(strike), weights) / Math.sqrt(marks.years);
    earlier = priceCurve(marks.terms, vol, earlier, marks);
    const shiftAt = (own: Opinions): number => hedgeShift(own, fairDeviation(own, weights), weights);
    valuations.set(expiry, valuationOn(outlook, marks, earlier, opinions, shiftAt));
  }
  return valuations;
}

/** Each quoted expiry up to `until`. The market's view is at the marks' volatilities, with plain deltas. */
export function valuationsOf(
  outlook: ReadyOutlook,
  view: 'fair' | 'market',
  until: number,
): Map<number, Valuation> {
  const marked = markExpiries(outlook, surfacesOf(outlook) ?? [], until);
  if (view === 'fair') return fairValuations(outlook, marked);
  return new Map(
    Array.from(marked, ([expiry, marks]) => {
      const opinions = once(() => opinionsOf(outlook, marks));
      return [
        expiry,
        valuationOn(
          outlook,
          marks,
          marks,
          (strike) => opinions()(strike),
          () => 1,
        ),
      ];
    }),
  );
}
