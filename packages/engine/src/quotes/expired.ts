import { InputError, blackScholes } from '@bellwether/core-math';
import { endOf } from '@bellwether/forecast';
import { formatTime, warning } from '@bellwether/market';
import { payoff } from '@bellwether/rl-pricer';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { presentOf } from '../outlook/present.js';
import type { Quote } from '../terms/chain.js';
import type { Print } from '../terms/inputs.js';
import { type DiagnosedQuote, withWarnings } from './chain-diagnostics.js';
import type { Series } from './contracts.js';

/** The last price by an expiry: a bar's close, or a tick's price while no bar covers it. */
export function lastPriceBy({ model, tick, tape }: ReadyOutlook, expiry: number): Print {
  const ticked = tick && tape?.believed.findLast(({ time }) => time <= expiry);
  if (ticked) return ticked;
  const { days } = model.history;
  const day = days.findLast(({ bars }) => endOf(bars[0]) <= expiry);
  const last = day?.bars.findLast((bar) => endOf(bar) <= expiry);
  if (!last) {
    throw new InputError(
      `The expiry ${formatTime(expiry)} is before the oldest session that the model holds, ${days[0].session.date}, so its payoff is unknown.`,
    );
  }
  return { time: endOf(last), price: last.close };
}

/** Each option's payoff at the last price by its expiry. Once that has passed, spot no longer moves it. */
export function quoteExpired(outlook: ReadyOutlook, { expiry, options }: Series): DiagnosedQuote[] {
  const { time } = presentOf(outlook);
  const { price: spot, time: seen } = lastPriceBy(outlook, expiry);
  const missing =
    (seen < expiry || expiry > outlook.fit.time) &&
    warning(
      'closing-bar-missing',
      `The closing bar of the expiry ${formatTime(expiry)} is missing, so the payoff is that at ${spot}, the price at ${formatTime(seen)}.`,
    );
  return options.map(({ strike, right, exercise, caveat }) => {
    const price = payoff(right, strike, spot);
    const delta = time === expiry ? blackScholes({ right, spot, strike, years: 0, vol: 0 }).delta : 0;
    const quote: Quote = {
      expiry: formatTime(expiry),
      strike,
      right,
      exercise,
      price,
      standardError: 0,
      hedgeRisk: 0,
      bid: price,
      ask: price,
      delta,
      deltaError: 0,
      gamma: 0,
      theta: 0,
      vega: null,
      impliedVol: null,
      blackScholes: { price, delta, vol: 0 },
      ...(exercise === 'american' && { earlyExercise: { premium: 0, now: false } }),
    };
    return withWarnings(quote, caveat, missing);
  });
}
