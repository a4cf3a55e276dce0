import { InputError } from '@bellwether/core-math';
import { type Bar, type Calendar, type MarketEvent, isSameSymbol } from '@bellwether/market';
import { type Screened, type SessionInContext, screenSession } from '../screen/screen.js';
import { adjustDays } from './adjust.js';
import type { Day } from './day.js';
import { type Received, receive } from './received.js';

/** A session as it came, with the neighbours that it was screened beside. */
export interface ScreenedSession extends SessionInContext {
  readonly screened: Screened;
}

/** What is known of a symbol's past. A day that no new input touched stays the same object. */
export interface History {
  readonly calendar: Calendar;
  /** The newest sessions that have bars, oldest first. */
  readonly sessions: readonly ScreenedSession[];
  /** The same as the model sees them, less any in which nothing traded. */
  readonly days: readonly Day[];
  /** The symbol's, past and to come, by time. */
  readonly events: readonly MarketEvent[];
}

export interface HistoryInputs {
  /** In any order. A repeat replaces, and bars outside the sessions are passed over. */
  readonly bars?: readonly Bar[];
  /** All the events known, in place of any before. Those of other symbols are passed over. */
  readonly events?: readonly MarketEvent[];
}

export function emptyHistory(calendar: Calendar): History {
  return { calendar, sessions: [], days: [], events: [] };
}

export function sameItems<Item>(a: readonly Item[], b: readonly Item[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index]);
}

/** Only a session whose own bars or whose neighbours' have changed is screened again. */
function screenAll(received: readonly Received[], earlier: readonly ScreenedSession[]): ScreenedSession[] {
  const known = new Map(earlier.map((each) => [each.bars, each]));
  const firstWithVolume = received.findIndex(({ bars }) => bars.some(({ volume }) => volume > 0));
  return received.map(({ session, bars }, index) => {
    const before = index > 0 ? received[index - 1].bars : undefined;
    const after = received.at(index + 1)?.bars;
    const hasVolume = firstWithVolume >= 0 && index >= firstWithVolume;
    const same = known.get(bars);
    if (same && same.before === before && same.after === after && same.hasVolume === hasVolume) return same;
    const inContext = { session, bars, before, after, hasVolume };
    return { ...inContext, screened: screenSession(inContext) };
  });
}

function eventsOf(symbol: string | undefined, events: readonly MarketEvent[]): MarketEvent[] {
  if (symbol === undefined && events.some((event) => event.symbol !== undefined))
    throw new InputError('These events name symbols, so give toDecisions the symbol of its bars.');
  const forAll = events.filter((event) => event.symbol === undefined);
  const own = events.filter(
    (event) => event.symbol !== undefined && isSameSymbol(event.symbol, symbol ?? ''),
  );
  // An event given both ways happens once, as given for the symbol.
  const byName = new Map([...forAll, ...own].map((event) => [`${event.kind} ${event.time}`, event]));
  return [...byName.values()].sort((a, b) => a.time - b.time || a.kind.localeCompare(b.kind));
}

/** A function of the kept bars and the events alone, in whatever order and batches they came. */
export function addInputs(history: History, inputs: HistoryInputs, symbol?: string): History {
  const { calendar } = history;
  const events = inputs.events ? eventsOf(symbol, inputs.events) : history.events;
  const sessions = screenAll(receive(history.sessions, inputs.bars ?? [], calendar), history.sessions);
  if (events === history.events && sameItems(sessions, history.sessions)) return history;
  const traded = sessions.flatMap(({ session, screened: { bars } }) =>
    bars.length > 0 ? { session, bars } : [],
  );
  return { calendar, sessions, events, days: adjustDays(traded, events, calendar, history.days) };
}
