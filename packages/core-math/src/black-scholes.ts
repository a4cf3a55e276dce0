import { normalCdf, normalPdf } from './normal.js';

export interface EuropeanOption {
  readonly right: 'call' | 'put';
  readonly spot: number;
  readonly strike: number;
  /** Time to expiry. */
  readonly years: number;
  /** Continuous and annual. Default 0. */
  readonly rate?: number;
  /** Continuous annual yield. Default 0. */
  readonly dividend?: number;
}

export interface BlackScholesValue {
  readonly price: number;
  readonly delta: number;
  readonly gamma: number;
  /** Per unit of volatility: divide by 100 for one point. */
  readonly vega: number;
  /** Per year that passes. */
  readonly theta: number;
}

/**
 * Black-Scholes-Merton: ±(S e^(−qT) Φ(±d₁) − K e^(−rT) Φ(±d₂)), where d₁,₂ = ln(F/K) / σ√T ± σ√T / 2.
 * With no time or no volatility left, gamma at the money is infinite. It is given as 0 there, and delta as ±½.
 */
export function blackScholes(option: EuropeanOption & { readonly vol: number }): BlackScholesValue {
  const { right, spot, strike, vol, rate = 0, dividend = 0 } = option;
  const years = Math.max(option.years, 0);
  const sign = right === 'call' ? 1 : -1;
  const carry = Math.exp(-dividend * years);
  const stock = spot * carry;
  const cash = strike * Math.exp(-rate * years);
  const deviation = vol * Math.sqrt(years);

  const d1 = (stock === cash ? 0 : Math.log(stock / cash) / deviation) + deviation / 2;
  const stockWeight = sign * normalCdf(sign * d1);
  const cashWeight = sign * normalCdf(sign * (d1 - deviation));
  const density = stock * normalPdf(d1);
  const uncertain = deviation > 0;
  const decay = uncertain ? (density * deviation) / (2 * years) : 0;
  return {
    price: Math.max(stock * stockWeight - cash * cashWeight, 0),
    delta: carry * stockWeight,
    gamma: uncertain ? density / (spot * spot * deviation) : 0,
    vega: density * Math.sqrt(years),
    theta: dividend * stock * stockWeight - rate * cash * cashWeight - decay,
  };
}
