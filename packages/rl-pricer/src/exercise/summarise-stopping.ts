import { type HedgeSummary, summarise } from '../chain/hedge-summary.js';
import { type Learned, outOfTheMoney, strikeElasticity } from '../chain/learned.js';
import { smileHedge } from '../chain/smile-hedge.js';
import type { Right } from '../payoff.js';
import type { Stopping } from './learn-stopping.js';

/**
 * Where a European hedge is read off the prices, an American one takes the same correction to its regression. That
 * fades as exercise nears, since the hedge is then a whole share whatever volatility does.
 */
export function summariseStopping(
  learned: Learned,
  right: Right,
  strike: number,
  stopping: Stopping,
): HedgeSummary {
  const payoff = outOfTheMoney(learned.forward, strike);
  const own = summarise(learned, payoff, stopping, stopping.convexity);
  if (learned.hedgeShift === undefined) return own;

  const smile = smileHedge(learned, learned.hedgeShift, payoff.strike, own.costError);
  const held = stopping.held.hedge + (1 - payoff.side) / 2;
  const shortOfWhole = (callHedge: number): number => (right === 'call' ? 1 - callHedge : callHedge);
  const room = shortOfWhole(own.callHedge);
  const share =
    room < shortOfWhole(held) ? Math.max(room, 0) / Math.max(shortOfWhole(held), Number.EPSILON) : 1;
  const convexity = strikeElasticity(learned, payoff.strike) * smile.convexity;
  return {
    ...own,
    callHedge: own.callHedge + share * (smile.callHedge - held),
    convexity: own.convexity + share * (convexity - stopping.held.convexity),
  };
}
