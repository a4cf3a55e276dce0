import { memoise, once } from '@bellwether/core-math';
import { BAR_MS } from '@bellwether/market';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { presentOf } from '../outlook/present.js';
import { sameTimeNextSession } from '../quotes/theta.js';
import { ownVarianceBy, sessionsBetween } from './day-ahead.js';
import { type HedgeRisk, jointHedgeRisk } from './hedge-risk.js';
import { type HeldQuotes, quoteHeld, tickQuoter } from './held-quotes.js';
import type { OptionHolding } from './holdings.js';
import { keptForBar } from './kept.js';
import { type Leg, legsOf } from './legs.js';
import { type Shock, type View, sumOf } from './risk.js';
import { type Revaluation, revaluationOf } from './shocks.js';

/** Anchors are this many of a day's deviations apart. */
const ANCHOR_SPACING = 0.6;

/** The slow part of a book's risk. It is worked out at an anchor, once a bar, and ticks near the anchor only move it. */
export interface Anchored {
  quote(outlook: ReadyOutlook): HeldQuotes;
  /** At the anchor, scaled by how the options' own risks have changed since. */
  hedgeRisk(legs: readonly Leg[]): HedgeRisk;
  readonly revaluation: Revaluation;
  readonly hedging: {
    /** How closely the error follows the market's variance: from -1 for short options to 1 for long ones. */
    readonly direction: number;
    /** The sessions over which it builds up. */
    readonly length: number;
  };
}

/**
 * The newest bar's close, unless the tick is far from it: then a round spot, at the start of the tick's five minutes. It
 * depends on the tick alone, so a stream and a single call agree.
 */
function anchorOf(outlook: ReadyOutlook): ReadyOutlook {
  const { model, scenarios, fit, tick } = outlook;
  if (!tick || tick.time === fit.time) return outlook;
  const spacing =
    ANCHOR_SPACING * Math.sqrt(scenarios.variance(fit.time, sameTimeNextSession(model, fit.time)));
  const steps = Math.round(Math.log(tick.price / fit.spot) / spacing);
  const price = spacing > 0 ? fit.spot * Math.exp(steps * spacing) : tick.price;
  const { open } = model.calendar.nextSession(fit.time);
  const start = Math.max(Math.ceil(tick.time / BAR_MS - 1) * BAR_MS, fit.time);
  // Just after the open, the night and its dividend are over.
  const time = start <= open ? open + 1 : start;
  return { ...outlook, tick: time === fit.time && price === fit.spot ? undefined : { time, price } };
}

const grossRisk = (legs: readonly Leg[]): number =>
  sumOf(legs, (leg) => Math.abs(leg.shares) * leg.hedgeRisk);

function anchor(
  at: ReadyOutlook,
  holdings: readonly OptionHolding[],
  view: View,
  shocks: readonly Shock[],
): Anchored {
  const options = holdings.map(({ option }) => option);
  const { time, spot } = presentOf(at);
  const exact = quoteHeld(at, options);
  const own = legsOf(at, holdings, exact.quotes, 'model');
  const joint = jointHedgeRisk(at, holdings);
  const gross = grossRisk(own);
  const atTicks = once(() => tickQuoter(at, options, exact.quotes));
  const sessionsTo = memoise((expiry: number) => sessionsBetween(at.model.calendar, time, expiry));
  // What a company's own report does to a hedge is no bet on the variance that all symbols share.
  const commonShare = memoise(
    (expiry: number) => 1 - ownVarianceBy(at, expiry) / (at.scenarios.variance(time, expiry) || 1),
  );
  const net = sumOf(own, (leg) => leg.shares * leg.hedgeRisk * commonShare(leg.option.expiry));
  return {
    quote(outlook) {
      const now = presentOf(outlook);
      if (now.time !== time || now.spot !== spot) return atTicks()(outlook);
      const isSame = outlook.snapshots === at.snapshots && outlook.tick === at.tick;
      return isSame ? exact : quoteHeld(outlook, options);
    },
    hedgeRisk(legs) {
      const scale = gross > 0 ? grossRisk(legs) / gross : 0;
      return { hedgeRisk: scale * joint.hedgeRisk, expectedShortfall: scale * joint.expectedShortfall };
    },
    revaluation: revaluationOf(at, legsOf(at, holdings, exact.quotes, view), shocks),
    hedging: {
      direction: joint.hedgeRisk > 0 ? Math.min(Math.max(net / joint.hedgeRisk, -1), 1) : 0,
      length:
        sumOf(own, (leg) => Math.abs(leg.shares) * leg.hedgeRisk * sessionsTo(leg.option.expiry)) / gross ||
        1,
    },
  };
}

export function anchoredFor(
  outlook: ReadyOutlook,
  holdings: readonly OptionHolding[],
  view: View,
  shocks: readonly Shock[],
): Anchored {
  const at = anchorOf(outlook);
  const terms = holdings.map(({ symbol, shares, option }) => `${symbol} ${option.strike} ${shares}`);
  const key = JSON.stringify([presentOf(at), view, shocks, terms]);
  return keptForBar(at, key, view === 'model' ? undefined : at.snapshots, () =>
    anchor(at, holdings, view, shocks),
  );
}
