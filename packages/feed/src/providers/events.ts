import { InputError } from '@bellwether/core-math';
import { type Calendar, DAY_MS, HOUR_MS, dateOfDay } from '@bellwether/market';
import { catchError, concatMap, defer, EMPTY, from, map, type Observable, repeat, tap } from 'rxjs';
import { type Context, notify, waitUntil } from './context.js';
import { type SymbolEvents, toSymbolEvents } from './corporate-actions.js';
import { fetchPages } from './pages.js';
import { retryInterruptions } from './retry-interruptions.js';

/** Two years, so that a whole year lies before the last dividend of a stock that pays only one. */
const DAYS_BACK = 800;
/** Alpaca selects by the day of payment, which is weeks after the ex-date. */
const DAYS_AHEAD = 460;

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
      map((actions) => toSymbolEvents(symbol, actions, calendar, now())),
      tap(({ diagnostics = [] }) => diagnostics.forEach(({ message }) => notify(context, message))),
      catchError((error: unknown) => {
        if (!(error instanceof InputError)) throw error;
        context.onNotice(
          `${error.message}. Dividends and splits of ${symbol} were not fetched: give them as events of your own`,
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
