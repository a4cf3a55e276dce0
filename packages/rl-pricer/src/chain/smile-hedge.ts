import { impliedVolatility, normalCdf } from '@bellwether/core-math';
import type { HedgeSummary } from './hedge-summary.js';
import { type LearnedPaths, optionalityAt } from './learned.js';

/** Convexity is taken between strikes this many deviations either side, which smooths the call curve's corners. */
const NUDGE = 1 / 8;

/** Black-Scholes' d1 at a strike's own implied deviation. With no time value it is infinite. */
function scoreAt(paths: LearnedPaths, strike: number): { d1: number; deviation: number } {
  const right = strike >= 1 ? 'call' : 'put';
  const price = optionalityAt(paths, strike);
  const deviation = impliedVolatility({ right, spot: 1, strike, years: 1, price });
  if (deviation === null) return { d1: strike >= 1 ? -Infinity : Infinity, deviation: 0 };
  return { d1: deviation / 2 - Math.log(strike) / deviation, deviation };
}

/**
 * The first hedge, read off the learned prices: N(d1 + shift). The regression sees the price alone, so it takes a
 * skew for volatility that depends on the price's level, and hedges about twice the leverage effect that the paths have.
 * Prices without arbitrage make d1 fall as the strike rises (Fukasawa, arXiv 1008.5055), and so this hedge too.
 */
export function smileHedge(
  paths: LearnedPaths,
  shift: number,
  strike: number,
  costError: number,
): Pick<HedgeSummary, 'callHedge' | 'hedgeError' | 'convexity'> {
  const hedgeAt = (at: number): number => normalCdf(scoreAt(paths, at).d1 + shift);
  const { d1, deviation } = scoreAt(paths, strike);
  const lower = strike * Math.exp(-NUDGE * paths.outcomes.spread);
  const higher = strike * Math.exp(NUDGE * paths.outcomes.spread);
  // Vanna over vega turns the price's error into the hedge's.
  const perPrice = deviation > 0 ? Math.hypot(d1 - deviation, deviation / 2) / deviation : 0;
  return {
    callHedge: normalCdf(d1 + shift),
    hedgeError: perPrice * costError,
    convexity: (hedgeAt(lower) - hedgeAt(higher)) / (higher - lower),
  };
}
