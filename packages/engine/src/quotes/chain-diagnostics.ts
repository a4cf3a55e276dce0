import { type MarketEvent, coverageWarning, formatTime } from '@bellwether/market';
import type { Model } from '../episodes/model.js';
import type { Chain, Quote } from '../terms/chain.js';

export const NO_RATE =
  'No rate was given. At 0 a put is never exercised early, so American puts are priced as European ones. Give --rate.';

export function warningOf(...parts: (string | false | undefined)[]): Pick<Quote, 'warning'> {
  const warning = parts.filter(Boolean).join(' ');
  return warning ? { warning } : {};
}

export function warningsOf(warnings: readonly string[]): Pick<Chain, 'warnings'> {
  return warnings.length > 0 ? { warnings: [...new Set(warnings)] } : {};
}

/** What the contracts that were asked for add to the model's own warnings. */
export function chainWarnings(
  { settings, calendar, time = 0 }: Model,
  quotes: readonly Quote[],
  events: readonly MarketEvent[],
): string[] {
  const needsRate =
    settings.rate === 0 &&
    settings.yield >= 0 &&
    !settings.rateGiven &&
    quotes.some(
      ({ right, exercise, expiry }) =>
        right === 'put' && exercise === 'american' && Date.parse(expiry) > time,
    );
  const splits = events
    .filter(({ kind }) => kind === 'split')
    .map(
      ({ time: exDate, value }) =>
        `Each share becomes ${value} at ${formatTime(exDate)}. Until then, strikes and prices are per old share, for later expiries too: multiply a new strike by ${value}.`,
    );
  const lastExpiry = quotes.slice(-1).map(({ expiry }) => Date.parse(expiry));
  // Where the bars are past the known holidays too, the model has said so.
  const uncovered = coverageWarning(calendar, [time]) ? undefined : coverageWarning(calendar, lastExpiry);
  return [
    ...(needsRate ? [NO_RATE] : []),
    ...(uncovered ? [uncovered] : []),
    ...splits,
    ...quotes.flatMap(({ warning }) => warning ?? []),
  ];
}
