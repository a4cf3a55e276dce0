import { type VanillaOption, vanillaValue, vanillaVolatility } from '@bellwether/core-math';
import { payoff } from '@bellwether/rl-pricer';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { presentOf } from '../outlook/present.js';
import { type Terms, termsAt } from '../quotes/black-scholes-terms.js';
import { dividendsAfter } from '../terms/carry.js';
import { byExpiry } from './holdings.js';
import { type Prices, learnedPrices } from './learned-prices.js';
import type { Leg } from './legs.js';
import { sumOf } from './risk.js';
import type { ValueCurve } from './value-curve.js';

/** A time, and a change in volatility, at which to value options against spot. */
export interface Scenario {
  readonly time: number;
  /** What an expiry's implied volatilities are multiplied by. */
  readonly volFactor: (expiry: number) => number;
  /** Spots at which early exercise is priced on a lattice. Elsewhere its premium is carried over, which is far quicker. */
  readonly exactAt: readonly number[];
}

/** One expiry in a scenario. */
interface Horizon {
  readonly terms: Terms;
  readonly drop: number;
  /** Implied variance is kept as time passes, as it is for theta. */
  readonly volScale: number;
  /** How much of what early exercise adds is left. */
  readonly premiumShare: { readonly call: number; readonly put: number };
  readonly isUnchanged: boolean;
}

/** One option now, at another spot. */
interface Moved extends Prices {
  readonly europeanVol: number | null;
  /** In its own style. */
  readonly vol: () => number | null;
  /** What that volatility leaves unexplained of its price. */
  readonly residual: number;
}

export function dividendsBetween({ model }: ReadyOutlook, from: number, until: number): number {
  return sumOf(dividendsAfter(model, from), ({ time, amount }) => (time < until ? amount : 0));
}

function horizonOf(outlook: ReadyOutlook, { time, volFactor }: Scenario, expiry: number): Horizon {
  const { model, scenarios } = outlook;
  const now = presentOf(outlook);
  const timeShare = (expiry - time) / (expiry - now.time);
  const varianceShare =
    scenarios.varianceLeft(time, expiry) / (scenarios.varianceLeft(now.time, expiry) || 1);
  const terms = termsAt(model, scenarios, time, now.spot, expiry);
  const drop = dividendsBetween(outlook, now.time, time);
  const volScale = volFactor(expiry) * (time > now.time ? Math.sqrt(varianceShare / timeShare) : 1);
  const premiumShare = { put: timeShare, call: drop > 0 && terms.cashDividends.length === 0 ? 0 : timeShare };
  return { terms, drop, volScale, premiumShare, isUnchanged: time === now.time && volScale === 1 };
}

/** Field by field, as in `onTerms`. */
function vanillaOf(
  { option, implied }: Leg,
  terms: Terms,
  spot: number,
  exercise = option.exercise,
): VanillaOption {
  const { rate, dividend } = implied ?? terms;
  const { years, cashDividends } = terms;
  return { right: option.right, strike: option.strike, exercise, spot, years, rate, dividend, cashDividends };
}

/** The model's smile moves with spot. The market's stays with each strike, as its marks do. */
function moverOf(outlook: ReadyOutlook, expiry: number, legs: readonly Leg[]): (spot: number) => Moved[] {
  const now = presentOf(outlook);
  const terms = termsAt(outlook.model, outlook.scenarios, now.time, now.spot, expiry);
  const learned = learnedPrices(outlook, now.time, expiry);
  const residuals = legs.map((leg) =>
    leg.implied ? leg.price - vanillaValue(vanillaOf(leg, terms, now.spot), leg.implied.vol).price : 0,
  );
  return (spot) => {
    const pricesOf = learned(spot);
    return legs.map((leg, index) => {
      const listed = vanillaOf(leg, terms, spot);
      const plain = vanillaOf(leg, terms, spot, 'european');
      const residual = residuals[index];
      if (leg.implied) {
        const { vol } = leg.implied;
        const price = vanillaValue(listed, vol).price + residual;
        return {
          price,
          european: vanillaValue(plain, vol).price,
          europeanVol: vol,
          vol: () => vol,
          residual,
        };
      }
      const { price, european } = pricesOf(leg.option);
      let vol: number | null | undefined;
      const own = (): number | null => (vol === undefined ? (vol = vanillaVolatility(listed, price)) : vol);
      return { price, european, europeanVol: vanillaVolatility(plain, european), vol: own, residual };
    });
  };
}

function priceAt(leg: Leg, moved: Moved, horizon: Horizon, spot: number, isExact: boolean): number {
  const { terms, drop, volScale, premiumShare, isUnchanged } = horizon;
  if (isUnchanged) return moved.price;
  const { right, strike, exercise } = leg.option;
  const isAmerican = exercise === 'american';
  const intrinsic = isAmerican ? payoff(right, strike, spot) : 0;
  // A holder who would lose by an ex-date exercises before it.
  const floor = isAmerican ? Math.max(intrinsic, payoff(right, strike, spot - drop)) : 0;
  const vol = isExact && isAmerican ? moved.vol() : null;
  if (vol !== null) {
    const price = vanillaValue(vanillaOf(leg, terms, spot - drop), vol * volScale).price;
    return Math.max(price, floor) + moved.residual * premiumShare[right];
  }
  if (isExact && isAmerican && premiumShare.put === 1) return moved.price;
  const plain = vanillaOf(leg, terms, spot - drop, 'european');
  const european = vanillaValue(plain, (moved.europeanVol ?? 0) * volScale).price;
  return (
    Math.max(european, floor) + (moved.price - Math.max(moved.european, intrinsic)) * premiumShare[right]
  );
}

/**
 * What options are worth in each scenario, at each of some spots. A spot is before any dividend on the way, so a share
 * with its dividends is worth just that.
 */
export function revalue(
  outlook: ReadyOutlook,
  legs: readonly Leg[],
  spots: readonly number[],
  scenarios: readonly Scenario[],
): ValueCurve[] {
  const now = presentOf(outlook).time;
  const values = scenarios.map(() => spots.map(() => 0));
  for (const [expiry, held] of byExpiry(legs)) {
    const movedTo = moverOf(outlook, expiry, held);
    const horizons = scenarios.map((each) =>
      each.time < expiry ? horizonOf(outlook, each, expiry) : undefined,
    );
    for (const [node, spot] of spots.entries()) {
      const moved = movedTo(spot);
      for (const [index, horizon] of horizons.entries()) {
        if (!horizon) continue;
        const isExact = scenarios[index].exactAt.includes(spot);
        for (let at = 0; at < held.length; at++)
          values[index][node] += held[at].shares * priceAt(held[at], moved[at], horizon, spot, isExact);
      }
    }
  }
  return scenarios.map(({ time }, index) => ({
    values: values[index],
    expiring: legs
      .filter(({ option }) => option.expiry <= time)
      .map(({ shares, option: { right, strike, exercise, expiry, delivers } }) => {
        // An American call that is in the money is exercised before it loses a dividend.
        const isTaken = right === 'call' && exercise === 'american';
        const lost = isTaken ? 0 : dividendsBetween(outlook, now, expiry);
        return { right, strike: strike + lost, shares, delivers, expiry };
      }),
  }));
}

/** The options' deltas less the slopes of their prices. A hedge allows for volatility moving with spot, and a price does not. */
export function tiltOf(outlook: ReadyOutlook, legs: readonly Leg[], step: number): number {
  const { spot } = presentOf(outlook);
  return sumOf(byExpiry(legs), ([expiry, held]) => {
    const [below, above] = [spot - step, spot + step].map(moverOf(outlook, expiry, held));
    const tilts = held.map(
      ({ shares, delta }, at) => shares * (delta - (above[at].price - below[at].price) / (2 * step)),
    );
    return sumOf(tilts, (tilt) => tilt);
  });
}
