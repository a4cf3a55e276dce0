import { type Diagnostic, type MarketEvent, formatTime, warning } from '@bellwether/market';
import type { Model } from '../episodes/model.js';
import type { Quote } from '../terms/chain.js';
import { uncoveredDates } from '../terms/coverage.js';

export const NO_RATE = warning(
  'no-rate',
  'No rate was given. At 0 a put is never exercised early, so American puts are priced as European ones. Give a rate.',
  { remedies: [{ option: 'rate' }] },
);

/** A quote, and what a user should know of it. */
export interface DiagnosedQuote {
  readonly quote: Quote;
  readonly diagnostics: readonly Diagnostic[];
}

/** The quote carries the text, and its chain the codes. */
export function withWarnings(quote: Quote, ...found: (Diagnostic | false | undefined)[]): DiagnosedQuote {
  const diagnostics = found.filter((each) => each !== undefined && each !== false);
  if (diagnostics.length === 0) return { quote, diagnostics };
  const text = [quote.warning ?? [], diagnostics.map(({ message }) => message)].flat().join(' ');
  return { quote: { ...quote, warning: text }, diagnostics };
}

function needsRate({ settings, time = 0 }: Model, quotes: readonly Quote[]): boolean {
  if (settings.rate !== 0 || settings.yield < 0 || settings.rateGiven) return false;
  return quotes.some(
    ({ right, exercise, expiry }) => right === 'put' && exercise === 'american' && Date.parse(expiry) > time,
  );
}

function changeOfStrikes({ kind, time, value }: MarketEvent): Diagnostic[] {
  if (kind === 'special-dividend') {
    const message = `Listed strikes are taken to be lowered by the special dividend of ${value} at ${formatTime(time)}, so it is in no price. The clearing house decides case by case: if it leaves them, give this as a dividend.`;
    return [warning('special-dividend-ahead', message)];
  }
  if (kind !== 'split') return [];
  const message = `Each share becomes ${value} at ${formatTime(time)}. Until then, strikes and prices are per old share, for later expiries too: multiply a new strike by ${value}.`;
  return [warning('split-ahead', message)];
}

/** What the contracts that were asked for add to the model's own diagnostics. */
export function diagnoseChain(
  model: Model,
  quotes: readonly Quote[],
  events: readonly MarketEvent[],
): Diagnostic[] {
  const { calendar, time = 0 } = model;
  const lastExpiry = quotes.slice(-1).map(({ expiry }) => Date.parse(expiry));
  // Where the bars are past the known holidays too, the model has said so.
  const isSaid = uncoveredDates(calendar, [time]).length > 0;
  return [
    ...(needsRate(model, quotes) ? [NO_RATE] : []),
    ...(isSaid ? [] : uncoveredDates(calendar, lastExpiry)),
    ...events.flatMap(changeOfStrikes),
  ];
}
