import { InputError, blackScholes } from '@bellwether/core-math';
import { formatTime } from '@bellwether/feed';
import { payoff } from '@bellwether/rl-pricer';
import { endOf } from '../history/day.js';
import type { Model } from '../model.js';
import type { Quote } from './chain.js';
import type { Series } from './contracts.js';
import { warningOf } from './warnings.js';

/** Each option's payoff at the last price by its expiry. Once that has passed, spot no longer moves it. */
export function quoteExpired({ history: { days }, time }: Model, { expiry, options }: Series): Quote[] {
  const day = days.findLast(({ bars }) => endOf(bars[0]) <= expiry);
  const last = day?.bars.findLast((bar) => endOf(bar) <= expiry);
  if (!last) {
    throw new InputError(
      `The expiry ${formatTime(expiry)} is before the oldest session that the model holds, ${days[0].session.date}, so its payoff is unknown.`,
    );
  }
  const spot = last.close;
  const missing =
    endOf(last) < expiry &&
    `The closing bar of the expiry ${formatTime(expiry)} is missing, so the payoff is that at ${spot}, the price at ${formatTime(endOf(last))}.`;
  return options.map(({ strike, right, exercise, warning }) => {
    const price = payoff(right, strike, spot);
    const delta = time === expiry ? blackScholes({ right, spot, strike, years: 0, vol: 0 }).delta : 0;
    return {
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
      ...warningOf(warning, missing),
    };
  });
}
