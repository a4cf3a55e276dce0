import { type BlackScholesValue, blackScholes, memoise, vanillaValue } from '@bellwether/core-math';
import { YEAR_MS } from '@bellwether/market';
import { type Right, payoff } from '@bellwether/rl-pricer';
import { type MarketTerms, cashBetween, exercisePremium, forwardOf } from '../marks/market-terms.js';
import type { PriceCurve } from '../marks/price-curve.js';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { onTerms } from '../quotes/black-scholes-terms.js';
import { sameTimeNextSession } from '../quotes/theta.js';
import { dividendsAfter } from '../terms/carry.js';

export interface Greeks {
  readonly delta: number;
  readonly gamma: number;
  /** By the same time next session, or by expiry if sooner, as a quote's own is. */
  readonly theta: number;
  /** Per volatility point. */
  readonly vega: number;
}

/** The terms at the same time next session, and the share of volatility that is then left. */
interface Tomorrow {
  readonly terms: MarketTerms;
  readonly volKept: number;
}

/** What early exercise adds to the greeks is smooth, so lattices are run only at strikes this many deviations apart. */
const NODE_SPACING = 0.4;
/** A lattice's price is jagged in volatility, so a vega takes a wide step. */
const VOL_STEP = 0.1;
/** Under this share of the price at the money, a premium for early exercise moves no greek. */
const SLIGHT_PREMIUM = 1e-3;
const NONE: Greeks = { delta: 0, gamma: 0, theta: 0, vega: 0 };

function tomorrowOf({ model, scenarios }: ReadyOutlook, terms: MarketTerms, expiry: number): Tomorrow {
  const now = Math.round(expiry - terms.years * YEAR_MS);
  const time = Math.min(sameTimeNextSession(model, now), expiry);
  const dividends = dividendsAfter(model, now);
  const drop = cashBetween(dividends, now, time).reduce((sum, { amount }) => sum + amount, 0);
  const years = (expiry - time) / YEAR_MS;
  const varianceKept = scenarios.variance(time, expiry) / (scenarios.variance(now, expiry) || 1);
  return {
    terms: { ...terms, spot: terms.spot - drop, years, cashDividends: cashBetween(dividends, time, expiry) },
    volKept: years > 0 ? Math.sqrt((varianceKept * terms.years) / years) : 0,
  };
}

/** European values on some terms, at a multiple of their spot. */
function europeanOn(
  terms: MarketTerms,
): (strike: number, right: Right, vol: number, shift?: number) => BlackScholesValue {
  const { years, rate, dividend } = terms;
  const lessCash = forwardOf(terms) * Math.exp((dividend - rate) * years);
  return (strike, right, vol, shift = 1) =>
    blackScholes({ right, spot: lessCash * shift, strike, years, rate, dividend, vol });
}

/** What the right to exercise early adds to the greeks of one right, by strike. */
function earlyGreeks(
  { terms, forward, years, vol }: PriceCurve,
  tomorrow: Tomorrow,
  right: Right,
): (strike: number) => Greeks {
  const deviation = vol(forward) * Math.sqrt(years);
  const spacing = NODE_SPACING * deviation;
  const nodeAt = memoise((node: number): Greeks => {
    const contract = { right, strike: forward * Math.exp(node * spacing) };
    const own = vol(contract.strike);
    const american = vanillaValue(onTerms(terms, contract, 'american'), own);
    const european = vanillaValue(onTerms(terms, contract, 'european'), own);
    const premium = american.price - european.price;
    if (premium < SLIGHT_PREMIUM * 0.4 * forward * deviation) return NONE;
    const premiumAt = (times: number): number => exercisePremium(terms, contract, times * own);
    return {
      ...NONE,
      delta: american.delta - european.delta,
      theta: exercisePremium(tomorrow.terms, contract, own * tomorrow.volKept) - premium,
      vega: (premiumAt(1 + VOL_STEP) - premiumAt(1 - VOL_STEP)) / (200 * VOL_STEP * own),
    };
  });
  return (strike) => {
    const place = Math.log(strike / forward) / spacing;
    const below = nodeAt(Math.floor(place));
    const above = nodeAt(Math.floor(place) + 1);
    const between = (greek: keyof Greeks): number =>
      below[greek] + (place - Math.floor(place)) * (above[greek] - below[greek]);
    // A higher spot is a lower strike.
    const gamma = (below.delta - above.delta) / (spacing * terms.spot);
    return { delta: between('delta'), gamma, theta: between('theta'), vega: between('vega') };
  };
}

/** Black-Scholes greeks on a curve, in its listed style. Delta and gamma are taken at `shift` times the spot. */
export function greeksOn(
  outlook: ReadyOutlook,
  curve: PriceCurve,
  expiry: number,
): (strike: number, right: Right, price: number, shift: number) => Greeks {
  const { terms } = curve;
  const tomorrow = tomorrowOf(outlook, terms, expiry);
  const valueNow = europeanOn(terms);
  const valueThen = europeanOn(tomorrow.terms);
  const early = memoise((right: Right) =>
    terms.exercise === 'american' ? earlyGreeks(curve, tomorrow, right) : () => NONE,
  );
  const mostDelta = Math.max(Math.exp(-terms.dividend * terms.years), terms.exercise === 'american' ? 1 : 0);

  return (strike, right, price, shift) => {
    const sign = right === 'call' ? 1 : -1;
    const exercised = terms.exercise === 'american' ? payoff(right, strike, terms.spot) : 0;
    if (exercised > 0 && price <= exercised * (1 + 1e-9)) return { ...NONE, delta: sign };
    const vol = curve.vol(strike);
    const plain = valueNow(strike, right, vol);
    const shifted = valueNow(strike, right, vol, shift);
    const added = early(right)(strike);
    const addedShifted = early(right)(strike / shift);
    const change = valueThen(strike, right, vol * tomorrow.volKept).price - plain.price + added.theta;
    return {
      delta: sign * Math.min(Math.max(sign * (shifted.delta + addedShifted.delta), 0), mostDelta),
      gamma: Math.max(shift * shifted.gamma + addedShifted.gamma, 0),
      // A holder who would lose by the ex-date exercises before it.
      theta: Math.max(change, exercised - price),
      vega: Math.max(plain.vega / 100 + added.vega, 0),
    };
  };
}
