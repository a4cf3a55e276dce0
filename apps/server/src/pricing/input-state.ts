import { compactSnapshots, type Inputs } from '@bellwether/engine';
import type { Bar, Diagnostic, MarketEvent, MarketQuotes } from '@bellwether/market';
import { LIMITS } from '@bellwether/protocol';
import { applyChange, barsEnd, newestSessions, withBars } from '../bar-window.js';
import { calendarOf, type Listing } from '../listing.js';
import { splitByDue } from '../snapshots.js';
import type { SymbolInput, Ticks } from '../symbol-input.js';

/** The newest ticks are enough to tell a wild print from a move. */
export const TICKS_KEPT = 256;

/** A symbol's bars, events, market quotes and ticks: enough to rebuild its pipeline after a worker dies. */
export interface InputState {
  /** Rises with each input that calls for new prices, ticks aside. */
  readonly revision: number;
  /** The revision at which bars were last taken back, which a pipeline cannot do. 0 before the first window. */
  readonly origin: number;
  readonly bars: readonly Bar[];
  readonly events?: readonly MarketEvent[];
  readonly diagnostics?: readonly Diagnostic[];
  /** Oldest first, with each contract in its newest alone. */
  readonly snapshots: readonly MarketQuotes[];
  /** Snapshots from a time that the bars have not reached, earliest first. */
  readonly early: readonly MarketQuotes[];
  readonly ticks: Ticks;
}

export const NO_INPUTS: InputState = {
  revision: 0,
  origin: 0,
  bars: [],
  snapshots: [],
  early: [],
  ticks: [],
};

const revised = (state: InputState): InputState => ({ ...state, revision: state.revision + 1 });

const outlineOf = ({ time, quotes: [first, ...rest] }: MarketQuotes): string =>
  [time, first.expiry, first.strike, first.right, rest.length].join();

/** Puts in force those that are due, of the snapshots that waited and some new ones. */
function withSnapshots(
  state: InputState,
  arrivals: readonly MarketQuotes[],
  listing: Listing,
  clock = barsEnd(state.bars),
): InputState {
  const { due, early } = splitByDue([...state.early, ...arrivals], listing, clock);
  const waiting = { ...state, early: early.slice(0, LIMITS.earlySnapshots) };
  return due.length === 0
    ? waiting
    : { ...waiting, snapshots: compactSnapshots([...state.snapshots, ...due]) };
}

/** The bars may end earlier than those before them did, so each snapshot must fall due again. */
function withWindow(
  state: InputState,
  bars: readonly Bar[],
  stored: readonly MarketQuotes[],
  listing: Listing,
): InputState {
  const window = newestSessions(bars, calendarOf(listing));
  const fresh = revised({
    ...state,
    origin: state.revision + 1,
    bars: window,
    snapshots: [],
    early: [],
    ticks: [],
  });
  // Most of those that are held have been stored too, and must not take two of the places for waiting.
  const held = [...state.snapshots, ...state.early];
  const repeats = new Set(held.map(outlineOf));
  return withSnapshots(fresh, [...stored.filter((each) => !repeats.has(outlineOf(each))), ...held], listing);
}

/** The server's one fold. */
export function withInput(state: InputState, input: SymbolInput, listing: Listing): InputState {
  switch (input.kind) {
    case 'bars': {
      const bars = newestSessions(withBars(state.bars, input.bars), calendarOf(listing));
      return revised(withSnapshots({ ...state, bars }, [], listing));
    }
    case 'snapshots': {
      const next = withSnapshots(state, input.snapshots, listing, input.clock);
      return next.snapshots === state.snapshots ? next : revised(next);
    }
    case 'ticks':
      return { ...state, ticks: state.ticks.concat(input.ticks).slice(-TICKS_KEPT) };
    case 'events':
      return revised({ ...state, events: input.events });
    case 'diagnostics':
      return revised({ ...state, diagnostics: input.diagnostics });
    case 'withdrawal':
      return withWindow(state, applyChange(state.bars, input), [], listing);
    case 'window':
      return withWindow(state, input.bars, input.snapshots ?? [], listing);
    case 'rewind':
      return { ...state, snapshots: [], early: [] };
  }
}

/** A bar that no input touched stays the same object. */
function newBars(sent: readonly Bar[], now: readonly Bar[]): Bar[] {
  if (sent === now) return [];
  let index = 0;
  return now.filter((bar) => {
    while (index < sent.length && sent[index].time < bar.time) index++;
    return sent[index] !== bar;
  });
}

/** A snapshot that has only lost contracts to later ones is not new. */
function newSnapshots(sent: readonly MarketQuotes[], now: readonly MarketQuotes[]): MarketQuotes[] {
  if (sent === now) return [];
  return now.filter(
    ({ time, quotes }) => !sent.some((old) => old.time === time && old.quotes.includes(quotes[0])),
  );
}

/** What a pipeline that has been sent one state lacks of a later one, of the same origin. */
export function difference(sent: InputState, now: InputState): Inputs {
  return {
    bars: newBars(sent.bars, now.bars),
    events: now.events === sent.events ? undefined : now.events,
    sourceDiagnostics: now.diagnostics === sent.diagnostics ? undefined : now.diagnostics,
    marketQuotes: newSnapshots(sent.snapshots, now.snapshots),
    ticks: now.ticks.slice(now.ticks.findLastIndex((tick) => tick === sent.ticks.at(-1)) + 1),
  };
}
