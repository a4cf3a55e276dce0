import { type Diagnostic, BAR_MS, warning } from '@bellwether/market';
import type { Model } from '../episodes/model.js';
import type { ReadyOutlook } from '../outlook/outlook.js';
import type { Parity } from './parity.js';
import type { Surface } from './surfaces.js';
import { tradedAt } from './traded.js';
import { unknownEvents } from './unknown-events.js';

/** Smaller differences than these are not worth a warning: of annual growth, and of the spot. */
const RATE_GAP = 0.01;
const DIVIDEND_GAP = 0.001;
/** The spot that the quotes imply may lie this far from the bars for other causes, such as another venue. */
const SPOT_GAP = 0.002;
const MOST_RATE = 0.25;
const EVENTS = { remedies: [{ option: 'events' }] };
const NO_PARITY = warning(
  'no-parity',
  "The market's quotes hold no call and put of one strike, so they are read at our own spot and forward. Any error in those shows as edge.",
);

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
const roughly = (money: number): number => Number(money.toPrecision(2));
const dateOf = ({ calendar }: Model, time: number): string => calendar.nextSession(time - 1).date;

function between(model: Model, from: number | undefined, expiry: number): string {
  return from === undefined
    ? `by ${dateOf(model, expiry)}`
    : `between the expiries of ${dateOf(model, from)} and ${dateOf(model, expiry)}`;
}

function wrongRate(gap: string, rate: number): Diagnostic {
  const value = rate.toFixed(3);
  return warning('rate-differs', `${gap} Give a rate of ${value}.`, {
    remedies: [{ option: 'rate', value }],
  });
}

function rateWarning({ settings }: Model, { growth }: Parity): Diagnostic[] {
  const ours = settings.rate - settings.yield;
  if (!growth || Math.abs(growth.rate - ours) < RATE_GAP + 2 * growth.error) return [];
  const gap = `The market's forwards grow at about ${percent(growth.rate)} a year, and ours at ${percent(ours)}.`;
  if (growth.rate + settings.yield >= 0) return [wrongRate(gap, growth.rate + settings.yield)];
  const value = (settings.rate - growth.rate).toFixed(3);
  const remedies = [{ option: 'yield', value }, ...EVENTS.remedies];
  return [
    warning('rate-differs', `${gap} Give a yield of ${value}, or a dividend as an event.`, { remedies }),
  ];
}

/** The nearest forward has none before it, so it is held against the bars. */
function nearestWarning(
  model: Model,
  { time }: Surface,
  { spot, growth, forwards: [nearest] }: Parity,
): Diagnostic[] {
  const traded = tradedAt(model, time);
  if (!traded || traded.end + BAR_MS < time) return [];
  const gap = spot - traded.nearest(spot);
  if (Math.abs(gap) < SPOT_GAP * spot + nearest.error) return [];
  const rate = model.settings.rate + Math.log(spot / (spot - gap)) / nearest.terms.years;
  const finding = `The market's forward for ${dateOf(model, nearest.expiry)} is about ${roughly(Math.abs(gap))} ${gap < 0 ? 'below' : 'above'} what the bars imply.`;
  if (gap > 0 && !growth && rate < MOST_RATE) return [wrongRate(finding, rate)];
  const cause =
    gap < 0
      ? 'If a dividend is due by then, give it as an event.'
      : 'Check that the quotes and the bars are of the same time, and any dividend among the events.';
  return [warning('forward-differs', `${finding} ${cause}`, EVENTS)];
}

/** Each forward should follow from the one before it, by the usual growth and the dividends that we know of. */
function dividendWarnings(model: Model, { forwards, growth }: Parity, until: number): Diagnostic[] {
  const rate = Math.max(growth?.rate ?? model.settings.rate - model.settings.yield, 0);
  const cash = ({ terms }: Parity['forwards'][number]): number =>
    terms.cashDividends.reduce((sum, { amount }) => sum + amount, 0);
  return forwards.slice(1).flatMap((to, index) => {
    const from = forwards[index];
    const drop =
      from.forward * Math.exp(rate * (to.terms.years - from.terms.years)) -
      (cash(to) - cash(from)) -
      to.forward;
    const noise =
      Math.hypot(from.error, to.error) + RATE_GAP * to.forward * (to.terms.years - from.terms.years);
    if (from.expiry >= until || drop < DIVIDEND_GAP * to.forward + noise) return [];
    const message = `The market's forward drops by about ${roughly(drop)} ${between(model, from.expiry, to.expiry)}, as for a dividend that we do not know of. Give it as an event.`;
    return warning('dividend-unknown', message, EVENTS);
  });
}

function eventWarnings(outlook: ReadyOutlook, surface: Surface, until: number): Diagnostic[] {
  return unknownEvents(outlook, surface)
    .filter(({ from = 0 }) => from < until)
    .map(({ from, expiry, variance }) => {
      const message = `The market prices an extra move of about ${percent(Math.sqrt(variance))} ${between(outlook.model, from, expiry)}, as for an event that we do not know of. Give it as an event.`;
      return warning('event-unknown', message, EVENTS);
    });
}

/** What the newest quotes suggest that the model has not been told, up to the expiry `until`. */
export function disagreements(
  outlook: ReadyOutlook,
  surfaces: readonly Surface[],
  until: number,
): Diagnostic[] {
  const { model } = outlook;
  const surface = surfaces.at(0);
  if (!surface) return [];
  const { parity } = surface;
  const forwardWarnings = parity
    ? [
        ...rateWarning(model, parity),
        ...nearestWarning(model, surface, parity),
        ...dividendWarnings(model, parity, until),
      ]
    : [NO_PARITY];
  return [...forwardWarnings, ...eventWarnings(outlook, surface, until)];
}
