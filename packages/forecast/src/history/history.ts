import type { Bar, Calendar, MarketEvent } from '@bellwether/market';
import { type Screened, type SessionInContext, screenSession } from '../screen/screen.js';
import { adjustDays } from './adjust.js';
import type { Day } from './day.js';
import { type OwnEvents, ownEvents } from './events.js';
import { type Received, receive } from './received.js';

/** A session as it came, with the neighbours that it was screened beside. */
export interface ScreenedSession extends SessionInContext {
  readonly screened: Screened;
}

/** What is known of a symbol's past. A day that no new input touched stays the same object. */
export interface History extends OwnEvents {
  readonly calendar: Calendar;
  /** The newest sessions that have bars, oldest first. */
  readonly sessions: readonly ScreenedSession[];
  /** The same as the model sees them, less any in which nothing traded. */
  readonly days: readonly Day[];
}

export interface HistoryInputs {
  /** In any order. A repeat replaces, and bars outside the sessions are passed over. */
  readonly bars?: readonly Bar[];
  /** All the events known, in place of any before. Those of other symbols are passed over. Of two that clash, the later counts. */
  readonly events?: readonly MarketEvent[];
}

export function emptyHistory(calendar: Calendar): History {
  return { calendar, sessions: [], days: [], events: [], clashes: [] };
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

/** A function of the kept bars and the events alone, in whatever order and batches they came. */
export function addInputs(history: History, inputs: HistoryInputs, symbol?: string): History {
  const { calendar } = history;
  const { events, clashes } = inputs.events ? ownEvents(symbol, inputs.events, calendar) : history;
  const sessions = screenAll(receive(history.sessions, inputs.bars ?? [], calendar), history.sessions);
  if (events === history.events && sameItems(sessions, history.sessions)) return history;
  const traded = sessions.flatMap(({ session, screened: { bars } }) =>
    bars.length > 0 ? { session, bars } : [],
  );
  return { calendar, sessions, events, clashes, days: adjustDays(traded, events, calendar, history.days) };
}
