import { type VanillaOption, blackScholes, vanillaValue, vanillaVega } from '@bellwether/core-math';
import { YEAR_MS } from '@bellwether/market';
import { type Right, payoff } from '@bellwether/rl-pricer';
import { cashBetween } from '../marks/market-terms.js';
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

/** A right to exercise early that adds under this share of the time value hardly moves a greek, and takes no lattice. */
const SLIGHT_PREMIUM = 0.01;
/** An American gamma is the change in delta over this many deviations either side. */
const GAMMA_STEP = 0.1;

/** The lattice's own delta is too coarse for a small step, which only the closed form can take. */
function deltaAndGamma(option: VanillaOption, vol: number): Pick<Greeks, 'delta' | 'gamma'> {
  const step =
    option.spot * vol * Math.sqrt(option.years) * (option.exercise === 'american' ? GAMMA_STEP : 1e-3);
  const deltaAt = (spot: number): number => vanillaValue({ ...option, spot }, vol).delta;
  const gamma = (deltaAt(option.spot + step) - deltaAt(option.spot - step)) / (2 * step);
  return { delta: deltaAt(option.spot), gamma: gamma > 0 ? gamma : 0 };
}

/** Black-Scholes greeks on a curve, in its listed style. Delta and gamma are taken at `shift` times the spot. */
export function greeksOn(
  { model, scenarios }: ReadyOutlook,
  curve: PriceCurve,
  expiry: number,
): (strike: number, right: Right, price: number, shift: number) => Greeks {
  const { terms, forward, discount, years } = curve;
  const now = Math.round(expiry - years * YEAR_MS);
  const tomorrow = Math.min(sameTimeNextSession(model, now), expiry);
  const dividends = dividendsAfter(model, now);
  const drop = cashBetween(dividends, now, tomorrow).reduce((sum, { amount }) => sum + amount, 0);
  const termsThen = {
    ...terms,
    spot: terms.spot - drop,
    years: (expiry - tomorrow) / YEAR_MS,
    cashDividends: cashBetween(dividends, tomorrow, expiry),
  };
  const varianceKept = scenarios.varianceLeft(tomorrow, expiry) / (scenarios.varianceLeft(now, expiry) || 1);
  const volKept = tomorrow < expiry ? Math.sqrt((varianceKept * years) / termsThen.years) : 0;

  return (strike, right, price, shift) => {
    const vol = curve.vol(strike);
    const timeValue =
      discount *
      blackScholes({ right: strike < forward ? 'put' : 'call', spot: forward, strike, years, vol }).price;
    const isEarly = price - curve.european(strike, right) > SLIGHT_PREMIUM * timeValue;
    const exercise = isEarly ? terms.exercise : 'european';
    const option = onTerms(terms, { strike, right }, exercise);
    const intrinsic = terms.exercise === 'american' ? payoff(right, strike, terms.spot) : 0;
    // A holder who would lose by the ex-date exercises before it.
    const then = Math.max(vanillaValue(onTerms(termsThen, option, exercise), vol * volKept).price, intrinsic);
    const { delta, gamma } = deltaAndGamma({ ...option, spot: terms.spot * shift }, vol);
    return {
      delta,
      gamma: gamma * shift,
      theta: then - (tomorrow < expiry ? Math.max(vanillaValue(option, vol).price, intrinsic) : price),
      vega: vanillaVega(option, vol) / 100,
    };
  };
}
