import { InputError } from '@bellwether/core-math';
import { type Calendar, type MarketEvent, isSameEvent, isSameSymbol } from '@bellwether/market';

/** Two events that cannot both be real. */
export interface Clash {
  readonly kept: MarketEvent;
  readonly dropped: MarketEvent;
}

/** A symbol's events, checked against each other. */
export interface OwnEvents {
  /** Past and to come, by time. */
  readonly events: readonly MarketEvent[];
  readonly clashes: readonly Clash[];
}

/** The OCC leaves strikes alone for a special dividend of under 12.50 a contract. */
const LEAST_SPECIAL = 0.125;

function asListed(event: MarketEvent, { market }: Calendar): MarketEvent {
  const isSmall =
    event.kind === 'special-dividend' && market === 'nyse' && (event.value ?? 0) < LEAST_SPECIAL;
  return isSmall ? { ...event, kind: 'dividend' } : event;
}

/** Of two that clash, one given for the symbol counts before one given for all, and then the later in the list. */
export function ownEvents(
  symbol: string | undefined,
  all: readonly MarketEvent[],
  calendar: Calendar,
): OwnEvents {
  if (symbol === undefined && all.some((event) => event.symbol !== undefined))
    throw new InputError('These events name symbols, so give toDecisions the symbol of its bars.');
  const forAll = all.filter((event) => event.symbol === undefined);
  const own = all.filter((event) => event.symbol !== undefined && isSameSymbol(event.symbol, symbol ?? ''));
  const events: MarketEvent[] = [];
  const clashes: Clash[] = [];
  for (const event of [...forAll, ...own].reverse()) {
    // A repeat replaces, and needs no warning.
    if (events.some(({ kind, time }) => kind === event.kind && time === event.time)) continue;
    const kept = events.find((other) => isSameEvent(other, event));
    if (kept) clashes.push({ kept, dropped: event });
    else events.push(event);
  }
  return {
    events: events
      .map((event) => asListed(event, calendar))
      .sort((a, b) => a.time - b.time || a.kind.localeCompare(b.kind)),
    clashes,
  };
}
