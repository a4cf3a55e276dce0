import { DAY_MS, FIRST_YEAR, type Calendar } from '@bellwether/market';
import { catchError, concatMap, defer, distinctUntilChanged, EMPTY, type Observable } from 'rxjs';
import type { Archive } from '../archive.js';
import { messageOf } from '../failure.js';
import { calendarOf } from '../listing.js';
import type { Telemetry } from '../telemetry.js';
import type { InputState } from './input-state.js';
import type { SymbolPricer } from './symbol-pricer.js';

/** Does some chore with a symbol's first bars, and again with each session's first. A failure is only logged. */
export function eachSession(
  priced: SymbolPricer,
  chore: (state: InputState, newestBar: number) => Promise<unknown>,
  { log }: Pick<Telemetry, 'log'>,
): Observable<unknown> {
  const calendar = calendarOf(priced.listing);
  return priced.states.pipe(
    concatMap((state) => state.bars.slice(-1).map(({ time }) => ({ state, time }))),
    distinctUntilChanged(
      (a, b) => a === b,
      ({ time }) => calendar.nextSession(time).open,
    ),
    concatMap(({ state, time }) =>
      defer(() => chore(state, time)).pipe(
        catchError((error: unknown) => {
          log.warn(
            { symbol: priced.listing.symbol },
            `the store's upkeep waits for the next session: ${messageOf(error)}`,
          );
          return EMPTY;
        }),
      ),
    ),
  );
}

function openOfOldest(sessions: number, newestBar: number, calendar: Calendar): number {
  if (newestBar - sessions * DAY_MS < Date.UTC(FIRST_YEAR, 0)) return 0;
  let { open } = calendar.nextSession(newestBar);
  for (let kept = 1; kept < sessions; kept++) open = calendar.previousSession(open).open;
  return open;
}

/** Deletes what is older than a number of the market's sessions. */
export async function pruneArchive(
  archive: Archive,
  { listing }: SymbolPricer,
  sessions: number,
  newestBar: number,
): Promise<void> {
  const before = openOfOldest(sessions, newestBar, calendarOf(listing));
  for (const shelf of ['chains', 'quotes', 'bars'] as const) await archive.prune(shelf, listing, before);
}
