import { InputError } from '@bellwether/core-math';
import { type Bar, type Calendar, type MarketEvent, type Session, barFault } from '@bellwether/feed';
import type { Inputs } from '../inputs.js';
import { type Day, createDay } from './day.js';

/**
 * Older bars are forgotten, which bounds the cost of a bar and what a restart must reload.
 * This many sessions hold an earnings night and at least two Fed days.
 */
export const SESSIONS_KEPT = 100;

/** The newest sessions that have bars, oldest first. A day that no new bar touched stays the same object. */
export interface History {
  readonly calendar: Calendar;
  readonly days: readonly Day[];
  /** The symbol's, past and to come, by time. */
  readonly events: readonly MarketEvent[];
}

export function emptyHistory(calendar: Calendar): History {
  return { calendar, days: [], events: [] };
}

const FIELDS = ['time', 'open', 'high', 'low', 'close', 'volume'] as const;

function groupBySession(
  bars: readonly Bar[],
  calendar: Calendar,
): Map<number, { session: Session; bars: Bar[] }> {
  const groups = new Map<number, { session: Session; bars: Bar[] }>();
  for (const [index, bar] of bars.entries()) {
    const fault = barFault(bar);
    if (fault) throw new InputError(`Bar ${index + 1} of ${bars.length} cannot be real: ${fault}`);
    const session = calendar.sessionAt(bar.time);
    if (!session) continue;
    const group = groups.get(session.open) ?? { session, bars: [] };
    group.bars.push(bar);
    groups.set(session.open, group);
  }
  return groups;
}

function merge(day: Day | undefined, session: Session, bars: readonly Bar[], calendar: Calendar): Day {
  const byTime = new Map(day?.bars.map((bar) => [bar.time, bar]));
  let changed = false;
  for (const bar of bars) {
    const known = byTime.get(bar.time);
    if (known && FIELDS.every((field) => known[field] === bar[field])) continue;
    byTime.set(bar.time, bar);
    changed = true;
  }
  if (day && !changed) return day;
  return createDay(
    session,
    [...byTime.values()].sort((a, b) => a.time - b.time),
    calendar,
  );
}

/** Bars may come in any order. A repeat replaces, and a bar outside the sessions is passed over. */
function addBars(history: History, bars: readonly Bar[]): History {
  const { calendar } = history;
  const arrivals = groupBySession(bars, calendar);
  const known = new Map(history.days.map((day) => [day.session.open, day]));
  const opens = [...new Set([...known.keys(), ...arrivals.keys()])]
    .sort((a, b) => a - b)
    .slice(-SESSIONS_KEPT);
  const days = opens.flatMap((open) => {
    const arrival = arrivals.get(open);
    return arrival
      ? merge(known.get(open), arrival.session, arrival.bars, calendar)
      : (known.get(open) ?? []);
  });
  return sameItems(days, history.days) ? history : { ...history, days };
}

export function addInputs(history: History, { bars = [], events }: Inputs, symbol?: string): History {
  if (symbol === undefined && events?.some((event) => event.symbol !== undefined))
    throw new InputError('These events name symbols, so give toDecisions the symbol of its bars.');
  const own = events
    ?.filter((event) => [undefined, symbol].includes(event.symbol))
    .sort((a, b) => a.time - b.time);
  return addBars(own ? { ...history, events: own } : history, bars);
}

export function sameItems<Item>(a: readonly Item[], b: readonly Item[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index]);
}
