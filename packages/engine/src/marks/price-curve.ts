import { type Curve, blackScholes, interpolate, lowerHull, memoise } from '@bellwether/core-math';
import { type Right, payoff } from '@bellwether/rl-pricer';
import { type MarketTerms, discountOf, exercisePremium, forwardOf } from './market-terms.js';
import type { RelativeSmile } from './relative-smile.js';

/** One expiry's prices at every strike, free of arbitrage. */
export interface PriceCurve extends RelativeSmile {
  readonly terms: MarketTerms;
  readonly discount: number;
  /** The volatility from which a strike's price was made. */
  readonly vol: (strike: number) => number;
  /** What the right to exercise early adds, before prices are made convex. */
  premium(strike: number, right: Right): number;
  /** The listed contract's price, in its listed style. */
  price(strike: number, right: Right): number;
}

/** Strikes are about 0.03 deviations apart at the money, where a line between them is 0.02% off, and reach out to 30. */
const NODES_EACH_SIDE = 136;
const NODE_SPACING = 0.03;
const NODE_SCORES = Array.from({ length: 2 * NODES_EACH_SIDE + 1 }, (_, node) =>
  Math.sinh(NODE_SPACING * (node - NODES_EACH_SIDE)),
);
/** The premium for early exercise is smooth, and each one takes a lattice. */
const NODES_PER_PREMIUM = 4;
/** Its change with volatility is smoother still. */
const NODES_PER_CORRECTION = 12;
/** This far from the forward, whether to exercise is as good as known, and takes no lattice. */
const CERTAIN_DEVIATIONS = 4;
/** No strike is further from the forward than this, in logs. */
const MOST_DISTANCE = 8;

/**
 * Black-Scholes at each strike's volatility, made convex in strike and no cheaper than the expiry before. A `similar`
 * curve, on the same terms at other volatilities, saves most of the lattices.
 */
export function priceCurve(
  terms: MarketTerms,
  vol: PriceCurve['vol'],
  earlier?: PriceCurve,
  similar?: PriceCurve,
): PriceCurve {
  const { years } = terms;
  const forward = forwardOf(terms);
  const discount = discountOf(terms);
  const deviation = vol(forward) * Math.sqrt(years);
  const nodes = NODE_SCORES.map((score) => deviation * score)
    .filter((distance) => Math.abs(distance) < MOST_DISTANCE)
    .map((distance) => Math.exp(distance));
  const calls = nodes.map(
    (strike) => blackScholes({ right: 'call', spot: 1, strike, years, vol: vol(strike * forward) }).price,
  );
  const hull = lowerHull({ strikes: [0, ...nodes, 2 * nodes[nodes.length - 1]], values: [1, ...calls, 0] });
  // The greater of two convex curves is convex, and a later expiry is then never the cheaper.
  const call = (moneyness: number): number =>
    Math.max(interpolate(hull, moneyness) ?? 0, earlier?.call(moneyness) ?? 0, 1 - moneyness, 0);
  const european = (strike: number, right: Right): number =>
    discount * (forward * call(strike / forward) + (right === 'put' ? strike - forward : 0));

  const strikes = nodes.map((node) => node * forward);
  const premiumsOf = memoise((right: Right): Curve => {
    const stride = similar ? NODES_PER_CORRECTION : NODES_PER_PREMIUM;
    const sparse = strikes.filter((_, node) => (node - (strikes.length >> 1)) % stride === 0);
    const values = sparse.map((strike) => {
      const own = vol(strike);
      const isCertain = Math.abs(Math.log(strike / forward)) > CERTAIN_DEVIATIONS * own * Math.sqrt(years);
      return (
        exercisePremium(terms, { strike, right }, isCertain ? 0 : own) -
        (similar?.premium(strike, right) ?? 0)
      );
    });
    return { strikes: sparse, values };
  });
  const premium = (strike: number, right: Right): number =>
    (interpolate(premiumsOf(right), strike) ?? 0) + (similar?.premium(strike, right) ?? 0);

  function americanCurve(right: Right): Curve {
    // Most calls are never worth exercising early.
    if (premiumsOf(right).strikes.every((strike) => premium(strike, right) === 0))
      return { strikes: [], values: [] };
    const values = strikes.map((strike) =>
      Math.max(european(strike, right) + premium(strike, right), payoff(right, strike, terms.spot)),
    );
    return lowerHull({ strikes, values });
  }
  const curves: Partial<Record<Right, Curve>> = {};

  return {
    terms,
    vol,
    forward,
    discount,
    years,
    call,
    premium,
    price(strike, right) {
      if (terms.exercise === 'european') return Math.max(european(strike, right), 0);
      const sooner = earlier?.terms.exercise === 'american' ? earlier.price(strike, right) : 0;
      return Math.max(
        interpolate((curves[right] ??= americanCurve(right)), strike) ?? 0,
        european(strike, right),
        payoff(right, strike, terms.spot),
        sooner,
      );
    },
  };
}
