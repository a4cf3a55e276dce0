import { blackScholes, impliedVolatility } from '@bellwether/core-math';
import { formatTime } from '@bellwether/feed';
import { payoff } from '@bellwether/rl-pricer';
import type { Fit, Model } from '../model.js';
import type { Scenarios } from '../scenarios/scenarios.js';
import { YEAR_MS } from '../scenarios/schedule.js';
import { baselineVolatility } from './baseline.js';
import type { Quote } from './chain.js';
import type { Series } from './contracts.js';
import { impactOn } from './impact.js';

/** The risk charge either side of the price, in units of hedge risk, unless a risk aversion is set. */
const CHARGE_PER_RISK = 0.25;

function sameTimeNextSession({ calendar }: Model, { time, today: { session } }: Fit): number {
  const next = calendar.nextSession(session.close);
  return time === session.close ? next.close : Math.min(next.open + (time - session.open), next.close);
}

/** Quotes the options of one expiry that is still to come. */
export function quoteSeries(
  model: Model,
  fit: Fit,
  scenarios: Scenarios,
  { expiry, options }: Series,
): Quote[] {
  const { rate, riskAversion } = model.settings;
  const { spot } = fit;
  const expiryText = formatTime(expiry);
  const years = (expiry - fit.time) / YEAR_MS;
  const baselineVol = baselineVolatility(model, fit, expiry);
  const tomorrow = Math.min(sameTimeNextSession(model, fit), expiry);
  const yearsLeft = (expiry - tomorrow) / YEAR_MS;
  // Theta keeps the implied variance and lets time pass. The learned value at tomorrow's step would not do:
  // among the paths, those that end a day where they began are the ones that drew a low volatility.
  const volKept =
    yearsLeft > 0 ? Math.sqrt((scenarios.varianceLeft(tomorrow, expiry) * years) / yearsLeft) : 0;

  const impactOf = impactOn(model, fit, scenarios, expiry);

  return scenarios
    .expiry(expiry)
    .price(options)
    .map(({ strike, right, price: plainPrice, standardError, hedgeRisk, delta, gamma }) => {
      const option = { right, spot, strike, years, rate };
      const discountedStrike = strike * Math.exp(-rate * years);
      const floor = payoff(right, discountedStrike, spot);
      const ceiling = right === 'call' ? spot : discountedStrike;
      const impact = impactOf({ strike, right });
      const price = Math.min(Math.max(plainPrice + (impact?.converged ? impact.cost : 0), floor), ceiling);
      const charge = riskAversion === undefined ? CHARGE_PER_RISK * hedgeRisk : riskAversion * hedgeRisk ** 2;
      const impliedVol = price > floor ? impliedVolatility({ ...option, price }) : null;
      const baseline = blackScholes({ ...option, vol: baselineVol });
      const priceTomorrow =
        impliedVol === null && yearsLeft > 0
          ? price - floor + payoff(right, strike * Math.exp(-rate * yearsLeft), spot)
          : blackScholes({ ...option, years: yearsLeft, vol: (impliedVol ?? 0) * volKept }).price;
      return {
        expiry: expiryText,
        strike,
        right,
        price,
        standardError,
        hedgeRisk,
        bid: Math.max(price - charge, floor),
        ask: Math.min(price + charge, ceiling),
        delta,
        gamma,
        theta: priceTomorrow - price,
        vega: impliedVol === null ? null : blackScholes({ ...option, vol: impliedVol }).vega / 100,
        impliedVol,
        blackScholes: { price: baseline.price, delta: baseline.delta, vol: baselineVol },
        ...(impact && { impact }),
      };
    });
}
