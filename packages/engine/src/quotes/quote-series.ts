import { vanillaValue, vanillaVega, vanillaVolatility } from '@bellwether/core-math';
import { formatTime } from '@bellwether/market';
import type { LearnedOption } from '@bellwether/rl-pricer';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { expiryAt, presentOf } from '../outlook/present.js';
import { baselineVolatility } from '../terms/baseline.js';
import { isEve } from '../terms/carry.js';
import type { Quote } from '../terms/chain.js';
import { boundsOf, onTerms, termsAt } from './black-scholes-terms.js';
import { type DiagnosedQuote, withWarnings } from './chain-diagnostics.js';
import type { Series } from './contracts.js';
import { impactOn } from './impact.js';
import { thetaOf } from './theta.js';

/** The risk charge either side of the price, in units of hedge risk, unless a risk aversion is set. */
const CHARGE_PER_RISK = 0.25;
const ROUNDING_ERROR = 1e-12;

/** With no interest, a call that will be exercised at today's close for a dividend may as well be exercised now. */
function onEve({ right, strike, price, earlyExercise }: LearnedOption, spot: number): Quote['earlyExercise'] {
  const isTie = right === 'call' && price - (spot - strike) < ROUNDING_ERROR * spot;
  return earlyExercise && isTie && earlyExercise.premium > ROUNDING_ERROR * spot
    ? { ...earlyExercise, now: true }
    : earlyExercise;
}

/** Quotes the options of one expiry that is still to come. */
export function quoteSeries(outlook: ReadyOutlook, { expiry, options }: Series): DiagnosedQuote[] {
  const { model, scenarios } = outlook;
  const { riskAversion } = model.settings;
  const { time, spot } = presentOf(outlook);
  const learned = expiryAt(outlook, expiry).price(options);
  const expiryText = formatTime(expiry);
  const terms = termsAt(model, scenarios, time, spot, expiry);
  const baselineVol = baselineVolatility(model, { time }, expiry);
  const theta = thetaOf(model, scenarios, time, spot, expiry);
  const eve = isEve(model, time);

  return learned.map((each, index) => {
    const { strike, right, exercise, standardError, hedgeRisk, delta, deltaError, gamma } = each;
    const earlyExercise = eve ? onEve(each, spot) : each.earlyExercise;
    const option = onTerms(terms, each, exercise);
    const bounds = boundsOf(option);
    // Black-Scholes may exercise at any moment, which is worth a trace more than at closes alone.
    const floor = Math.min(bounds.floor, each.price);
    const { impact, caveat } = impactOn(outlook, expiry, each);
    const cost = impact?.converged ? impact.cost : 0;
    const price = Math.min(each.price + cost, bounds.ceiling);
    const charge = riskAversion === undefined ? CHARGE_PER_RISK * hedgeRisk : riskAversion * hedgeRisk ** 2;
    const impliedVol = price > bounds.floor ? vanillaVolatility(option, price) : null;
    const baseline = vanillaValue(option, baselineVol);
    const quote: Quote = {
      expiry: expiryText,
      strike,
      right,
      exercise,
      price,
      standardError,
      hedgeRisk,
      // Impact costs a buyer who hedges as much as a seller.
      bid: Math.min(Math.max(each.price - cost - charge, floor), price),
      ask: Math.min(price + charge, bounds.ceiling),
      delta,
      deltaError,
      gamma,
      theta: theta(option, price, impliedVol),
      vega: impliedVol === null ? null : vanillaVega(option, impliedVol) / 100,
      impliedVol,
      blackScholes: { price: baseline.price, delta: baseline.delta, vol: baselineVol },
      ...(earlyExercise && { earlyExercise }),
      ...(impact && { impact }),
    };
    return withWarnings(quote, options[index].caveat, caveat);
  });
}
