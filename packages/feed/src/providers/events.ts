import { InputError } from '@bellwether/core-math';
import {
  type Calendar,
  type MarketEvent,
  DAY_MS,
  HOUR_MS,
  dateOfDay,
  dayOfDate,
  parseTime,
} from '@bellwether/market';
import { catchError, concatMap, defer, EMPTY, from, map, type Observable, repeat } from 'rxjs';
import { type Context, waitUntil } from './context.js';
import { fetchPages } from './pages.js';
import { projectDividends } from './project-dividends.js';
import type { CorporateAction } from './provider.js';
import { retryInterruptions } from './retry-interruptions.js';

/** All that a provider knows of a symbol's dividends and splits, oldest first. It replaces the list before it. */
export interface SymbolEvents {
  readonly symbol: string;
  readonly events: readonly MarketEvent[];
}

/** Two years, so that a whole year lies before the last dividend of a stock that pays only one. */
const DAYS_BACK = 800;
/** Alpaca selects by the day of payment, which is weeks after the ex-date. */
const DAYS_AHEAD = 460;

function toEvents(
  symbol: string,
  fetched: readonly CorporateAction[],
  calendar: Calendar,
  now: number,
): MarketEvent[] {
  const sound = fetched.filter(({ date, value }) => dayOfDate(date) > 0 && value > 0 && value < Infinity);
  const declared = [...new Map(sound.map((action) => [JSON.stringify(action), action])).values()];
  // An hour before the open, it is too late to declare a dividend for that day.
  const soon = now + HOUR_MS;
  const { date: today } = calendar.sessionAt(soon) ?? calendar.previousSession(soon);
  const projected = projectDividends(declared, today, calendar);

  // A kind and a time name an event, so a regular and a special dividend of one day are one.
  const events = new Map<string, MarketEvent & { value: number }>();
  for (const action of [...declared, ...projected]) {
    const kind = action.kind === 'split' ? 'split' : 'dividend';
    const time = calendar.nextSession(parseTime(action.date, calendar)).open;
    const earlier = events.get(`${kind} ${time}`)?.value;
    const value =
      earlier === undefined
        ? action.value
        : kind === 'split'
          ? earlier * action.value
          : earlier + action.value;
    events.set(`${kind} ${time}`, {
      symbol,
      kind,
      time,
      value,
      ...(projected.includes(action) && { projected: true }),
    });
  }
  return [...events.values()].sort((a, b) => a.time - b.time);
}

/** An hour before each open, and an hour before each close, since funds declare on the eve of the ex-date. */
function nextRefresh(calendar: Calendar, now: number): number {
  const { open, close } = calendar.nextSession(now + HOUR_MS);
  return (open > now + HOUR_MS ? open : close) - HOUR_MS;
}

/** Each symbol's dividends and splits, now and twice a session. A refusal is a notice, and is tried again then. */
export function followEvents(context: Context, symbols: readonly string[]): Observable<SymbolEvents> {
  const { provider, calendar, now } = context;
  const { corporateActions } = provider;
  if (!corporateActions) return EMPTY;

  const fetchEvents = (symbol: string): Observable<SymbolEvents> => {
    const today = Math.floor(now() / DAY_MS);
    const resource = corporateActions(symbol, dateOfDay(today - DAYS_BACK), dateOfDay(today + DAYS_AHEAD));
    return fetchPages(context, resource, retryInterruptions(context, resource.what)).pipe(
      map((actions) => ({ symbol, events: toEvents(symbol, actions, calendar, now()) })),
      catchError((error: unknown) => {
        if (!(error instanceof InputError)) throw error;
        context.onNotice(
          `${error.message}. Dividends and splits of ${symbol} were not fetched: give them with --events`,
        );
        return EMPTY;
      }),
    );
  };

  return defer(() => {
    let dueAt = 0;
    return defer(() => {
      dueAt = nextRefresh(calendar, now());
      return from(symbols).pipe(concatMap(fetchEvents));
    }).pipe(repeat({ delay: () => waitUntil(context, dueAt) }));
  });
}
