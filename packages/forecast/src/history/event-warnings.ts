import {
  type Calendar,
  type Diagnostic,
  type MarketEvent,
  formatTime,
  isCorporateAction,
  warning,
} from '@bellwether/market';
import { endOf, newestBar } from './day.js';
import type { Clash } from './events.js';
import type { History } from './history.js';

/** An ordinary dividend is rarely more than this share of the price, or this many times the one before it. */
const MOST_OF_PRICE = 0.05;
const MOST_OF_LAST = 5;
/** A dividend under this share of the price moves too little to be worth a doubt. */
const LEAST_OF_PRICE = 0.005;

const EVENTS = { remedies: [{ option: 'events' }] };

function nameOf({ kind, time, value }: MarketEvent, calendar: Calendar): string {
  return isCorporateAction(kind)
    ? `${kind} of ${value} on ${calendar.nextSession(time).date}`
    : `${kind} at ${formatTime(time)}`;
}

function clashWarning({ kept, dropped }: Clash, calendar: Calendar): Diagnostic {
  const message = `The ${nameOf(kept, calendar)} counts, and the ${nameOf(dropped, calendar)} is left out, since they are too close to both be real. Remove the wrong one.`;
  return warning('event-clash', message, EVENTS);
}

function implausible(dividend: MarketEvent, { events, sessions, calendar }: History): Diagnostic[] {
  const { time, value = 0 } = dividend;
  const price = sessions.findLast(({ session }) => session.close <= time)?.bars.at(-1)?.close;
  if (price === undefined || value < LEAST_OF_PRICE * price) return [];
  const last = events.findLast((each) => each.kind === 'dividend' && each.time < time)?.value ?? Infinity;
  if (value <= MOST_OF_PRICE * price && value <= MOST_OF_LAST * last) return [];
  const size =
    value > MOST_OF_PRICE * price
      ? `is over ${100 * MOST_OF_PRICE}% of the price`
      : `follows one of only ${last}`;
  const message = `The ${nameOf(dividend, calendar)} ${size}, and is priced as given. Check that it is the cash per share, not cents or a year's, and whether it is a special-dividend.`;
  return [warning('dividend-implausible', message, EVENTS)];
}

function unnamed(event: MarketEvent, calendar: Calendar): Diagnostic {
  const message = `The ${nameOf(event, calendar)} names no symbol, so it counts for every symbol. Give its own.`;
  return warning('event-unnamed', message, EVENTS);
}

/** What looks wrong among the events that bear on the bars held, or are still to come. `history` has bars. */
export function eventWarnings(history: History): Diagnostic[] {
  const { calendar, events, clashes, days } = history;
  const today = days[days.length - 1];
  const now = endOf(newestBar(today));
  return [
    ...clashes
      .filter(({ kept, dropped }) => Math.max(kept.time, dropped.time) >= days[0].session.open)
      .map((clash) => clashWarning(clash, calendar)),
    ...events.filter(({ kind }) => kind === 'dividend').flatMap((each) => implausible(each, history)),
    ...events
      .filter(({ symbol, kind, time }) => symbol === undefined && isCorporateAction(kind) && time >= now)
      .slice(0, 1)
      .map((each) => unnamed(each, calendar)),
  ];
}
