import { type Curve, interpolate, lowerHull } from '@bellwether/core-math';
import { strikeGrid, timeValue } from '../chain/call-curve.js';
import { type Forward, forwardAt, toPathPrice, toStockPrice } from '../chain/carry.js';
import { type Learned, europeanPrice, forwardPayoff } from '../chain/learned.js';
import { type Right, payoff } from '../payoff.js';
import { learnStopping } from './learn-stopping.js';

/** A gap between strikes is halved while a straight line misses its middle by this share of spot, and of the premium. */
const TOLERANCE = { spot: 2e-5, premium: 0.01 };
const MOST_HALVINGS = 5;
/** Single precision cannot tell holding from exercising within this share of spot. */
const INDIFFERENCE = 1e-6;

interface Node {
  readonly strike: number;
  readonly premium: number;
}

/** The dates still to come on which the holder may exercise. */
export function laterDates(learned: Learned): Forward[] {
  const { market } = learned;
  const times = learned.exerciseDates().dates.map(({ end }) => end.years);
  return times.filter((years) => years > market.years).map((years) => forwardAt(market, years));
}

/** The best of choosing a date today: the European option to any of them. */
function lowerBound(learned: Learned, right: Right): (strike: number) => number {
  const { market, curves } = learned;
  const dates = laterDates(learned);
  const earlier = curves
    .filter(({ years }) => years > market.years)
    .map(({ years, calls }) => ({ date: forwardAt(market, years), calls }));
  return (strike) => {
    let bound = europeanPrice(learned, right, strike);
    for (const date of dates) bound = Math.max(bound, forwardPayoff(date, right, strike));
    for (const { date, calls } of earlier) {
      const optionality = date.unit * timeValue(calls, toPathPrice(date, strike));
      bound = Math.max(bound, forwardPayoff(date, right, strike) + optionality);
    }
    return bound;
  };
}

function learnNodes(learned: Learned, right: Right, strikes: readonly number[]): Node[] {
  const { market, forward } = learned;
  return Array.from(learnStopping(learned, right, strikes), ({ premium, costs }, index) => {
    const strike = strikes[index];
    const intrinsic = payoff(right, strike, market.spot);
    const holding = forwardPayoff(forward, right, strike) + forward.unit * costs.mean;
    // What mends the European price must not decide whether to exercise now.
    const most =
      intrinsic > 0 && holding <= intrinsic + INDIFFERENCE * market.spot
        ? intrinsic - europeanPrice(learned, right, strike)
        : Infinity;
    return { strike, premium: Math.min(forward.unit * premium, most) };
  });
}

/** Adds strikes wherever the premium bends. */
function refine(learned: Learned, right: Right, first: readonly Node[]): Curve {
  const nodes = [...first];
  let gaps = first.slice(1).map((high, index) => [first[index], high]);
  for (let halvings = 0; halvings < MOST_HALVINGS && gaps.length > 0; halvings++) {
    const middles = learnNodes(
      learned,
      right,
      gaps.map(([low, high]) => (low.strike + high.strike) / 2),
    );
    nodes.push(...middles);
    gaps = gaps.flatMap(([low, high], index) => {
      const middle = middles[index];
      const miss = Math.abs((low.premium + high.premium) / 2 - middle.premium);
      const allowed = TOLERANCE.spot * learned.market.spot + TOLERANCE.premium * Math.abs(middle.premium);
      return miss > allowed
        ? [
            [low, middle],
            [middle, high],
          ]
        : [];
    });
  }
  nodes.sort((a, b) => a.strike - b.strike);
  return { strikes: nodes.map(({ strike }) => strike), values: nodes.map(({ premium }) => premium) };
}

/**
 * What an American option is worth if it is not exercised now, against its strike. Each strike's rule has noise of
 * its own, which would be an arbitrage between close strikes. So premiums are learned at strikes that the paths
 * alone decide, added to the European curve, and made convex.
 */
export function holdingValue(learned: Learned, right: Right): (strike: number) => number {
  const { forward, outcomes } = learned;
  const bound = lowerBound(learned, right);
  const dates = laterDates(learned);
  if (dates.length === 1) return bound;

  const { knots } = outcomes;
  const lowest = Math.max(Math.min(...dates.map((date) => toStockPrice(date, knots[0]))), 0);
  const highest = Math.max(...dates.map((date) => toStockPrice(date, knots[knots.length - 1])));
  const inside = (pathPrices: Iterable<number>): number[] =>
    Array.from(pathPrices, (price) => toStockPrice(forward, price)).filter(
      (strike) => strike > lowest && strike < highest,
    );
  // Beyond the paths nothing is left to chance, and the curve joins its bound.
  const [low, high] = [lowest, highest].map((strike) => ({
    strike,
    premium: bound(strike) - europeanPrice(learned, right, strike),
  }));
  const premiums = refine(learned, right, [
    low,
    ...learnNodes(learned, right, inside(knots.subarray(1, -1))),
    high,
  ]);

  const strikes = [...new Set([...premiums.strikes, ...inside(strikeGrid(knots))])].sort((a, b) => a - b);
  const values = strikes.map((strike) =>
    Math.max(europeanPrice(learned, right, strike) + (interpolate(premiums, strike) ?? 0), bound(strike)),
  );
  const curve = lowerHull({ strikes, values });
  return (strike) => Math.max(interpolate(curve, strike) ?? 0, bound(strike));
}
